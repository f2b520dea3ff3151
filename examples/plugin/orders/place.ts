export interface Store {
  save(quantity: number): Promise<void>;
}

export async function place(store: Store, quantity: number): Promise<void> {
  await store.save(quantity);
}
