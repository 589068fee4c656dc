/** The bundler and the test runner turn `import text from './file?raw'` into the file's text. */
declare module '*?raw' {
  const text: string;
  export default text;
}
