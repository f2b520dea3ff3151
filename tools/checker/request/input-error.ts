/** A fault in what the action was given. Its message names the file, the cause and the remedy. */
export class InputError extends Error {}
