import { api, unwrap } from "@/api/client";

/** Makes a session of an archive or a model file. */
export async function openSavedFile(file: File) {
  if (!/\.json$/i.test(file.name)) return openArchive(file);
  const text = await file.text();
  let model: unknown;
  try {
    model = JSON.parse(text);
  } catch (error) {
    throw new Error(`This model file is not valid JSON. ${(error as Error).message}`);
  }
  if (typeof model !== "object" || model === null || !("projects" in model))
    throw new Error("This is not a model file: it has no projects.");
  // The text goes as it is, so that the server can refuse a key that is given twice.
  const bodySerializer = () => `{"model": ${text}}`;
  return unwrap(api.POST("/api/v1/sessions", { body: {}, bodySerializer }));
}

function openArchive(file: File) {
  const headers = { "Content-Type": "application/octet-stream" };
  return unwrap(api.POST("/api/v1/archives", { body: "", bodySerializer: () => file, headers }));
}
