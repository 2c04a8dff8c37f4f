/**
 * The absolute path of the `inhabit` command: `INHABIT_BINARY_PATH` if that is set, or else the binary in this
 * platform's package. Throws an error that says what to do if there is none.
 */
export function binaryPath(): string;
