import { z } from "zod";

export const Order = z.object({
  id: z.string(),
  lines: z.array(z.object({ cents: z.int(), quantity: z.int().positive() })),
});

export type Order = z.infer<typeof Order>;
