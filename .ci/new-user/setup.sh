# Sourced by the checks that act as a new user. Gives $scratch, a folder outside the checkout, and $tarball.
set -euo pipefail

export npm_config_prefer_offline=true npm_config_audit=false npm_config_fund=false npm_config_loglevel=error
export npm_config_update_notifier=false

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
tarball="$scratch/$(npm pack --ignore-scripts --pack-destination "$scratch" | tail -n 1)"
