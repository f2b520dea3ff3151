import type { Product } from "../data_models/product.ts";

export function stockValue(products: Product[]): number {
  const cents = products.reduce((sum, product) => sum + product.priceInCents * product.stock, 0);
  // The type error: toFixed returns a string.
  return (cents / 100).toFixed(2);
}
