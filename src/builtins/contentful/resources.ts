// The resources that the Contentful components declare. A recipe never names them, but the state does.
export { ApiKey } from "./api-key.js";
export { ContentType } from "./content-type.js";
export { Entry } from "./entry.js";
export { Environment } from "./environment.js";
