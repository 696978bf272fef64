package integration

import (
	"runtime"
	"testing"
)

func TestReleaseRunsElsewhere(t *testing.T) {
	t.Parallel()
	const script = `set -e
		../scripts/release.sh --into "$1" --targets "$2" --version 9.9.9
		cd "$1"
		if command -v sha256sum >/dev/null; then sha256sum -c SHA256SUMS; else shasum -a 256 -c SHA256SUMS; fi
		tar xzf *.tar.gz && cd */
		./fp2ground --version
		echo '#include <lists>.' | ./fp2ground -t -q 'last([a,b],X)'
		grep -c max.-depth man/fp2ground.1
		grep pflag THIRD-PARTY.txt
		. completions/fp2ground.bash
		COMP_WORDS=(fp2ground --output = lp) COMP_CWORD=3; _fp2ground; echo "completes ${COMPREPLY[*]}"`
	result := run(t, "", "bash", "-c", script, "bash", t.TempDir(), runtime.GOOS+"/"+runtime.GOARCH)
	if result.status != 0 {
		t.Fatalf("status %d: %s%s", result.status, result.out, result.err)
	}
	requireWords(t, result.out, ": OK", "fp2ground 9.9.9", "last(list(a,b),b)", "completes lparse")
}
