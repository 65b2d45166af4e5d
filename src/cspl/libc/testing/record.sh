#!/bin/sh
# Records what each program prints when gcc compiles it on 64-bit Linux, so that the tests need no gcc.
set -eu
programs=$(cd "$(dirname "$0")/programs" && pwd)
scratch=$(mktemp -d)
trap 'rm -r "$scratch"' EXIT
cd "$scratch"
for source in "$programs"/*.c; do
  gcc -std=gnu99 -w -fwrapv -fno-builtin -o program "$source" -lm
  ./program > "${source%.c}.txt" < /dev/null || true
done
