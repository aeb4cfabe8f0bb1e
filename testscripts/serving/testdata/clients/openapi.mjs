// Validates an OpenAPI document: node openapi.mjs < FILE
import assert from "node:assert/strict";
import { json } from "node:stream/consumers";
import { compileErrors, validate } from "@readme/openapi-parser";

const document = await json(process.stdin);
const result = await validate(structuredClone(document));
assert.ok(result.valid, result.valid ? "" : compileErrors(result));

// The validator has to be able to fail.
delete document.paths["/run"].post.responses["200"].description;
assert.equal((await validate(document)).valid, false);
