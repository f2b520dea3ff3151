import type { Order } from "../data_models/order.ts";
import { updateShop } from "../data_persistence/shop_file.ts";

export function placeOrder(file: string, sku: string, quantity: number): Order {
  return updateShop(file, ({ products, orders }) => {
    const product = products.find((candidate) => candidate.sku === sku);
    if (!product) throw new Error(`There is no product ${sku}.`);
    if (product.stock < quantity) throw new Error(`Only ${product.stock} of ${sku} are in stock.`);

    const order = { number: orders.length + 1, sku, quantity, totalInCents: product.priceInCents * quantity };
    product.stock -= quantity;
    orders.push(order);
    return order;
  });
}
