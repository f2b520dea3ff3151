import { format } from "@example/money";
import { Order } from "../orders/order.js";
import { total } from "../orders/total.js";

const order = Order.parse({ id: "A-1", lines: [{ cents: 250, quantity: 3 }] });

console.log(`${order.id}: ${format(total(order))}`);
