// The entry point of the report's bundle, which runs in a worker and not in the page.

import font from '@fontsource-variable/inter/files/inter-latin-wght-normal.woff2?inline';
import { render } from 'svelte/server';
import type { Report } from '../../src-main/api/contract';
import base from '../styles/base.css?inline';
import print from './print.css?inline';
import ReportPage from './ReportPage.svelte';

export function renderReport(report: Report): string {
  const { head, body } = render(ReportPage, { props: { report } });
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; font-src data:">
<style>@font-face{font-family:Inter;font-weight:100 900;src:url(${font})}${base}${print}</style>
${head}
</head>
<body>${body}</body>
</html>
`;
}
