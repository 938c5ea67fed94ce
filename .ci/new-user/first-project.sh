#!/usr/bin/env bash
# Usage: first-project.sh PROJECT DEPLOYMENT
# From `init` to production, in a CommonJS project: `dev`, a Jest test, `build`, and the output beside only Express.
# Both folders are new. The folder above PROJECT has specwire, Express, TypeScript, Jest and ts-jest installed.
set -euo pipefail
here=$(cd "$(dirname "$0")" && pwd)
mkdir "$1" "$2"

# Starts a server, asks it for the notes, and stops it.
serves_notes() {
  local url server
  : >server.log
  PORT=0 "$@" >>server.log 2>&1 &
  server=$!
  for _ in $(seq 300); do
    url=$(grep -o 'http://[0-9.:]*' server.log) && break
    sleep 0.2
  done
  curl -sS "$url/notes" >>server.log 2>&1 || true
  kill "$server"
  wait "$server" || true
  cat server.log
  grep -q '"text":"Edit openapi.yaml"' server.log
}

cd "$1"
PATH=$(dirname "$PWD")/node_modules/.bin:$PATH
echo '{ "name": "notes", "jest": { "preset": "ts-jest" } }' >package.json
specwire init
specwire generate --check
serves_notes specwire dev
cp "$here/notes.test.ts" src
jest
npm run build

cp -r dist "$2"
cd "$2"
echo '{}' >package.json
npm install express
serves_notes node dist/server.mjs
