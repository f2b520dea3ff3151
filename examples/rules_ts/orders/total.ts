import { type Money, sum } from "@example/money";
import type { Order } from "./order.js";

export function total(order: Order): Money {
  return sum(order.lines.map((line) => ({ cents: line.cents * line.quantity })));
}
