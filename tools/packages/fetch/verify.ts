// Holds a tarball against what the lock says of it.
import { withTar } from "../../checker/formats/tar.ts";
import { LockError } from "../../locks/model/project.ts";
import { hashesIn, hasIntegrity, isOfYarn2, type Origin, specOf } from "../origin.ts";

/** True also where the lock has no hash. */
export async function isAsPinned(tarball: Buffer, origin: Origin): Promise<boolean> {
  const { checksum = "" } = origin;
  const ofTar = /^tar\/(.*)/.exec(checksum)?.[1];
  const integrity = ofTar ?? origin.integrity;
  if (integrity) {
    if (hashesIn(integrity).length === 0) {
      throw new LockError(
        `The lock pins ${specOf(origin)} as ${integrity}, which is no hash that npm.packages knows. Restore the lock, or install the package again.`,
      );
    }
    if (hasIntegrity(tarball, integrity)) return true;
    return ofTar !== undefined && withTar(tarball, specOf(origin), (tar) => hasIntegrity(tar, integrity));
  }
  if (checksum === "" || isOfYarn2(checksum)) return true;
  const { berryChecksumOf } = await import("./berry-checksum.ts");
  return (await berryChecksumOf(tarball, origin, checksum.split("/")[0]!)) === checksum;
}
