# What the scripts in this folder share. Each takes the path of an admodel executable, and works in a scratch folder.
set -euo pipefail
checkout=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

fail() { echo "$1" >&2; exit 1; }

# Prints the block of a Markdown page whose fence is followed by the given words.
example() { sed -n "/^\`\`\`$2\$/,/^\`\`\`\$/{/^\`\`\`/!p}" "$1"; }

use_executable() {
  executable=$(readlink -f "${1:?give the path of admodel}")
  cd "$scratch"
}

admodel() { "$executable" "$@"; }

copy_tutorial() {
  example "$checkout/docs/tutorial.md" 'csv albacore.csv' > albacore.csv
  example "$checkout/docs/tutorial.md" 'cpp albacore.tpl' > albacore.tpl
}
