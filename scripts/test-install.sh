#!/bin/sh
# Usage: test-install.sh TARBALL
# Installs corrcal as users do and fits a model with each copy, outside the checkout.
set -eu
tarball=$1
checkout=$(cd "$(dirname "$0")/.." && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"
cp "$checkout/scripts/installed-fit.R" .
mkdir bin from-tarball from-git

# Each step is a new R process.
use_library() {
  for step in save restore; do
    Rscript installed-fit.R "$step" "$work/$1"
  done
}

echo "== From the tarball, with no Maven on the path"
echo "$PATH" | tr ':' '\n' | while read -r folder; do
  # Where a name repeats, ln refuses and the earlier one stays, as on the path.
  ln -s "$folder"/* bin 2>/dev/null || true
done
rm -f bin/mvn*
(
  PATH=$work/bin
  R CMD INSTALL --library=from-tarball "$tarball"
  use_library from-tarball
)

echo "== From the last commit, with remotes::install_git()"
# A failure here is only a warning: use_library then finds no package.
Rscript -e 'remotes::install_git(commandArgs(TRUE), git = "external", lib = "from-git",
  dependencies = FALSE, upgrade = "never", repos = character(), force = TRUE)' "file://$checkout"
use_library from-git
