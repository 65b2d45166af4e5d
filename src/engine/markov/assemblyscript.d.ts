/** See scripts/vite-wasm.ts. */
declare module '*?assemblyscript' {
  const base64: string;
  export default base64;
}

declare module '*?assemblyscript-shared' {
  const base64: string;
  export default base64;
}
