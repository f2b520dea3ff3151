/// <reference types="node" />
import { env } from "node:process";
import { Command } from "commander";
import { addProduct, listProducts } from "../inventory_management/stock.ts";
import { placeOrder } from "../order_processing/orders.ts";

const file = env.SHOP_FILE ?? "shop.json";
const program = new Command("inventory");

program
  .command("add <sku> <name> <cents> <stock>")
  .description("add a product")
  .action((sku: string, name: string, cents: string, stock: string) => {
    addProduct(file, { sku, name, priceInCents: Number(cents), stock: Number(stock) });
  });

program
  .command("list")
  .description("show what is in stock")
  .action(() => console.table(listProducts(file)));

program
  .command("order <sku> <quantity>")
  .description("sell a product")
  .action((sku: string, quantity: string) => {
    const order = placeOrder(file, sku, Number(quantity));
    console.log(`Order ${order.number} comes to ${(order.totalInCents / 100).toFixed(2)}.`);
  });

program.parse();
