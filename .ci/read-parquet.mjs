// Prints Parquet files of episodes as CSV, by a reader that shares no code with the writer.
import { asyncBufferFromFile, parquetReadObjects } from "hyparquet";

const columns = ["id", "start", "end", "duration", "censored"];
console.log(columns.join(","));
for (const path of process.argv.slice(2)) {
  const rows = await parquetReadObjects({ file: await asyncBufferFromFile(path) });
  for (const row of rows) console.log(columns.map((name) => row[name]).join(","));
}
