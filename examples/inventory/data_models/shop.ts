import { z } from "zod";
import { Order } from "./order.ts";
import { Product } from "./product.ts";

export const Shop = z.object({ products: z.array(Product), orders: z.array(Order) });

export type Shop = z.infer<typeof Shop>;
