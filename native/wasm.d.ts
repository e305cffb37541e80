declare module '*.wasm?inline' {
  /** A base64 data URL. */
  const url: string;
  export default url;
}
