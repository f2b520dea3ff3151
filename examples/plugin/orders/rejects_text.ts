import { place, type Store } from "./place";

export const placeText = (store: Store): Promise<void> => place(store, "three");
