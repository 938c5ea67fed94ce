export const STYLE = `
:root { color-scheme: light dark; --line: #8884; --faint: #8881; --quiet: color-mix(in srgb, CanvasText 65%, Canvas) }
body { font: 15px/1.5 system-ui, sans-serif; margin: 0 auto; max-width: 80rem; padding: 1.5rem }
h1 { font-size: 1.4rem; margin: 0 0 1rem }
main { overflow-x: auto }
span { overflow-wrap: break-word; white-space: pre-wrap }
a, details code { overflow-wrap: anywhere }
a { display: inline-block; min-width: 8rem }
small, time { white-space: nowrap }
small { color: var(--quiet); font-size: inherit; font-style: italic }
code { font: 0.93em ui-monospace, monospace }
dl { display: grid; gap: 0.3rem 1rem; grid-template-columns: fit-content(30%) 1fr; margin: 0 }
dt, th { color: var(--quiet); font-weight: 600 }
dd { margin: 0 }
dd > dl, li > dl { border-left: 2px solid var(--line); padding-left: 0.75rem }
ul { list-style: none; margin: 0; padding: 0 }
li + li:has(> dl, > ul, > table) { margin-top: 0.75rem }
table { border-collapse: collapse }
th, td { border-bottom: 1px solid var(--line); padding: 0.35rem 0.75rem; text-align: left; vertical-align: baseline }
th { background: var(--faint) }
`;
