/// <reference types="node" />
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { Shop } from "../data_models/shop.ts";

export function readShop(file: string): Shop {
  return existsSync(file) ? Shop.parse(JSON.parse(readFileSync(file, "utf8"))) : { products: [], orders: [] };
}

/** Saves what `change` does to the shop, unless it throws or leaves the shop invalid. */
export function updateShop<Result>(file: string, change: (shop: Shop) => Result): Result {
  const shop = readShop(file);
  const result = change(shop);
  writeFileSync(file, JSON.stringify(Shop.parse(shop), null, 2));
  return result;
}
