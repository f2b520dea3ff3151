import type { Product } from "../data_models/product.ts";
import { readShop, updateShop } from "../data_persistence/shop_file.ts";

export function addProduct(file: string, product: Product): void {
  updateShop(file, ({ products }) => {
    if (products.some(({ sku }) => sku === product.sku)) throw new Error(`${product.sku} already exists.`);
    products.push(product);
  });
}

export function listProducts(file: string): Product[] {
  return readShop(file).products.toSorted((a, b) => a.sku.localeCompare(b.sku));
}
