import { z } from "zod";

export const Order = z.object({
  number: z.int().positive(),
  sku: z.string().min(1),
  quantity: z.int().positive(),
  totalInCents: z.int().nonnegative(),
});

export type Order = z.infer<typeof Order>;
