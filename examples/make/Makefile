# Answers a large set of queries in pieces, which `make -j` runs side by side.
# A change to any file that a piece has read, includes too, redoes that piece.

FP2GROUND ?= fp2ground
PIECES    := 0 1 2 3

answers.txt: $(PIECES:%=build/%.answers)
	sort $^ > $@

# Piece N holds every fourth query, from line N on.
build/%.queries: queries.txt | build
	awk 'NR % $(words $(PIECES)) == $*' $< > $@

build/%.aspif: build/%.queries routes.lp
	$(FP2GROUND) --strict --jobs=1 routes.lp --query-file $< -o $@ --depfile build/$*.d

# clingo exits with 10 or 30 when it has found answer sets. Its last list holds the brave answers.
build/%.answers: build/%.aspif
	clingo --mode=clasp --enum-mode=brave --quiet=1 --verbose=0 $< > $@.raw; case $$? in 10|30) ;; *) exit 1;; esac
	head -n 1 $@.raw | tr ' ' '\n' | sed '/^$$/d' > $@

build:
	mkdir -p $@

check:
	$(FP2GROUND) --check --strict -W error routes.lp --query-file queries.txt

clean:
	rm -rf build answers.txt

.PHONY: check clean
.DELETE_ON_ERROR:
.SECONDARY:
-include $(wildcard build/*.d)
