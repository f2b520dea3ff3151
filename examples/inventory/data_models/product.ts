import { z } from "zod";

export const Product = z.object({
  sku: z.string().min(1),
  name: z.string().min(1),
  priceInCents: z.int().nonnegative(),
  stock: z.int().nonnegative(),
});

export type Product = z.infer<typeof Product>;
