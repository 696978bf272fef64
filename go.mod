module github.com/fp2ground/fp2ground

go 1.26.0

require (
	github.com/agnivade/levenshtein v1.2.2
	github.com/bmatcuk/doublestar/v4 v4.10.7
	golang.org/x/sync v0.25.0
	golang.org/x/text v0.44.0
)
