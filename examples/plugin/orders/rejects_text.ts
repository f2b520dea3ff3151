import { place, type Store } from "./place";

export const placeText = (store: Store) => place(store, "three");
