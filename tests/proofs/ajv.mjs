// Ajv as a judge, in any draft.
import { createRequire } from "node:module";
import Ajv from "ajv";
import Ajv2019 from "ajv/dist/2019.js";
import Ajv2020 from "ajv/dist/2020.js";
import Ajv04 from "ajv-draft-04";

export const DRAFTS = {
  draft4: "http://json-schema.org/draft-04/schema#",
  draft6: "http://json-schema.org/draft-06/schema#",
  draft7: "http://json-schema.org/draft-07/schema#",
  "draft2019-09": "https://json-schema.org/draft/2019-09/schema",
  "draft2020-12": "https://json-schema.org/draft/2020-12/schema",
};
const draft6 = createRequire(import.meta.url)("ajv/dist/refs/json-schema-draft-06.json");

/** Ajv's verdict on each value, or nothing if it cannot use the schema. */
export function underAjv(schema, draft, values, remotes = []) {
  const uri = Object.values(DRAFTS).includes(schema.$schema) ? schema.$schema : DRAFTS[draft];
  const Class = [Ajv04, Ajv, Ajv, Ajv2019, Ajv2020][Object.values(DRAFTS).indexOf(uri)];
  const ignoreKeywordsWithRef = uri.includes("draft-0");
  const ajv = new Class({ strict: false, validateFormats: false, validateSchema: false, logger: false, ownProperties: true, ignoreKeywordsWithRef });
  try {
    if (uri === DRAFTS.draft6) ajv.addMetaSchema(draft6);
    for (const [remote, address] of remotes) ajv.addSchema(remote, address);
    const validate = ajv.compile(schema);
    return values.map((value) => validate(value));
  } catch {
    return [];
  }
}
