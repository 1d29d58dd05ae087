// An asset's record in the manifest, as a list of terms.

function described(value) {
  if (Array.isArray(value)) return value.map(described).join(value.some((item) => typeof item === "object") ? "; " : ", ");
  if (typeof value !== "object") return value === true ? "yes" : String(value);
  const pairs = Object.entries(value ?? {}).filter(([, inner]) => inner !== null);
  return pairs.map(([key, inner]) => `${key} ${described(inner)}`).join(", ");
}

function facts(asset) {
  const { files, source, ...rest } = asset;
  const rows = [["files", files.map((file) => make("a", { href: encodePath(file) }, file))]];
  rows.push(["source", [described({ file: source.file, chunk: source.chunk, offset: source.offset })]]);
  for (const [key, value] of Object.entries(rest))
    if (value !== false && described(value)) rows.push([key.replaceAll("_", " "), [described(value)]]);
  return rows.flatMap(([term, values]) => [make("dt", {}, term), make("dd", {}, ...values)]);
}
