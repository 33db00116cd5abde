#!/usr/bin/env bash
# The steps of action.yml, and `pack`, which makes the files that `download` takes from a release.
set -euo pipefail
source=$(cd "$(dirname "$0")/.." && pwd)
# As in eventbook-Linux-X64.tar.gz.
archive="eventbook-$RUNNER_OS-$RUNNER_ARCH.tar.gz"

sha256() { if command -v sha256sum >/dev/null; then sha256sum "$@"; else shasum -a 256 "$@"; fi; }

# The same for two checkouts that give the same program. An action comes without its git history.
source_hash() {
  cd "$source"
  find Cargo.toml Cargo.lock build.rs src theme static -type f | LC_ALL=C sort | while read -r file; do
    echo "$file"
    cat "$file"
  done | sha256 | cut -c1-32
}

download() {
  mkdir -p "$RUNNER_TEMP/eventbook/bin"
  echo "$RUNNER_TEMP/eventbook/bin" >> "$GITHUB_PATH"
  cd "$RUNNER_TEMP/eventbook"
  if ! curl --fail --silent --location --retry 2 --remote-name-all "$RELEASE/$archive" "$RELEASE/$archive.sha256" ||
    [ ! -f "$archive" ]; then
    echo "There is no released $archive for this version, so it is compiled."
    echo "source=$(source_hash)" >> "$GITHUB_OUTPUT"
    return
  fi
  if ! sha256 --check "$archive.sha256"; then
    echo "::error::$archive does not match its checksum."
    exit 1
  fi
  tar -xzf "$archive" -C bin
  echo "found=true" >> "$GITHUB_OUTPUT"
}

compile() {
  cargo install --locked --path "$source" --root "$RUNNER_TEMP/eventbook"
}

# pack PROGRAM FOLDER
pack() {
  mkdir -p "$2"
  tar -czf - -C "$(dirname "$1")" "$(basename "$1")" > "$2/$archive"
  cd "$2"
  sha256 "$archive" > "$archive.sha256"
}

"$@"
