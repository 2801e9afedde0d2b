"""The app's types are those of the API that it is served by."""

import subprocess

from scripts.frontend import FRONTEND, npm


def test_the_generated_types_match_the_served_document(api, local_server, tmp_path):
    document, types = tmp_path / "openapi.json", tmp_path / "schema.ts"
    document.write_bytes(api.get(f"{local_server.url}/openapi.json").raise_for_status().content)

    subprocess.run([npm(), "run", "generate", "--", document, types], cwd=FRONTEND, check=True)

    committed = FRONTEND / "src" / "api" / "schema.generated.ts"
    matches = types.read_text(encoding="utf-8") == committed.read_text(encoding="utf-8")
    assert matches, "the API has changed: run `npm run generate` in frontend/"
