generatorName: typescript-fetch
inputSpec: ../../openapi/openapi.json
outputDir: generated/typescript
