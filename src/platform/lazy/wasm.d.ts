/** The build puts a binary into its bundle as base64. */
declare module '*.wasm' {
  const base64: string;
  export default base64;
}
