import fs from "node:fs";
import path from "node:path";

/** Remembers what files held before a test wrote them, so that the next test finds the workspace as it was. */
export class Journal {
  readonly #undoSteps: (() => void)[] = [];

  /** Call before `target`, a file or folder, is written or deleted. */
  remember(target: string): void {
    if (!fs.existsSync(target)) {
      let created = target;
      while (!fs.existsSync(path.dirname(created))) created = path.dirname(created);
      this.#undoSteps.push(() => fs.rmSync(created, { force: true, recursive: true }));
    } else if (fs.statSync(target).isDirectory()) {
      for (const name of fs.readdirSync(target)) this.remember(path.join(target, name));
    } else {
      const content = fs.readFileSync(target);
      this.#undoSteps.push(() => {
        fs.mkdirSync(path.dirname(target), { recursive: true });
        fs.writeFileSync(target, content);
      });
    }
  }

  /** Returns a function that undoes every write from now on. */
  checkpoint(): () => void {
    const kept = this.#undoSteps.length;
    return () => {
      for (const undo of this.#undoSteps.splice(kept).reverse()) undo();
    };
  }
}
