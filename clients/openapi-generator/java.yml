generatorName: java
library: native
inputSpec: ../../openapi/openapi.json
outputDir: generated/java
additionalProperties:
  # `null` and an absent field mean the same to the service, so no wrapper need tell them apart.
  openApiNullable: false
