export interface Money {
  readonly cents: number;
}

export function sum(amounts: readonly Money[]): Money {
  return { cents: amounts.reduce((cents, amount) => cents + amount.cents, 0) };
}

export function format(amount: Money): string {
  return `$${(amount.cents / 100).toFixed(2)}`;
}
