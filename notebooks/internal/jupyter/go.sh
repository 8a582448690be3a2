#!/bin/sh
# Stands in for go on the kernel's PATH.

# Prints a checksum of all that a result depends on besides its model: the library's source, and
# the versions of other modules that the cell's go.mod asks for.
source_checksum() {
	files=$(cd "$PROSEQEC_LIBRARY" &&
		find -L go.mod qec -type f \( -name go.mod -o -name '*.go' -o -name '*.s' \) -exec cksum {} +) || return
	versions=$(grep -v '^module ' go.mod)
	printf '%s\n' "$files" "$versions" | LC_ALL=C sort | cksum | tr -s ' \t' '-'
}

case "$*" in
"get" | "get -t")
	# GoNB runs a bare "go get" before every cell, which takes seconds and needs the network. It is
	# needed only when a cell imports a module that we lack.
	"$PROSEQEC_GO" list -deps -test . >/dev/null 2>&1 && exit 0
	;;
"build -o "*)
	# Linking is most of a cell's delay, and is quicker without a debugger's tables. Stack traces do not use them.
	ldflags="-s -w"
	# Package qec remembers results between cells only in a program that carries this checksum.
	if checksum=$(source_checksum 2>/dev/null); then
		ldflags="$ldflags -X github.com/proseqec/proseqec/qec.sourceChecksum=$checksum"
	fi
	shift
	exec "$PROSEQEC_GO" build "-ldflags=$ldflags" "$@"
	;;
esac
exec "$PROSEQEC_GO" "$@"
