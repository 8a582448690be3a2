#!/bin/sh
# Starts the lasting kernel, whose programs are beside this file. JupyterHub and VS Code may give it a
# PATH without go.
here=$(dirname "$0")

# An upgrade may have removed the first of the folders that held go at the installation.
if ! PROSEQEC_GO=$(PATH=$PROSEQEC_GO_FOLDERS:$PATH && command -v go); then
	echo "proseqec's kernel finds no go in $PROSEQEC_GO_FOLDERS:$PATH; repeat -install-kernel." >&2
	exit 1
fi
if [ ! -f "$PROSEQEC_LIBRARY/go.mod" ]; then
	echo "proseqec's kernel finds no library in $PROSEQEC_LIBRARY; repeat -install-kernel." >&2
	exit 1
fi

# Package qec remembers results between cells here, until the kernel stops.
PROSEQEC_MEMORY=$(mktemp -d "${TMPDIR:-/tmp}/proseqec-XXXXXX") || exit
trap 'rm -rf "$PROSEQEC_MEMORY"' EXIT
trap : INT TERM HUP # they reach gonb too, and this script ends when it does

export PROSEQEC_GO PROSEQEC_MEMORY PATH="$here:$PATH"
"$here/gonb" "$@"
