package diag

import "github.com/agnivade/levenshtein"

// Nearest returns the first of the names that a word is most likely a slip for, or "".
func Nearest(word string, names []string) (best string) {
	least := mostSlips(word) + 1
	for _, name := range names {
		if slips := Slips(word, name); slips < least {
			best = name
			least = slips
		}
	}
	return best
}

func mostSlips(word string) int { return min(2, len(word)/3) }

// Slips counts the typing errors between two words. Two neighbours that are swapped count as one.
func Slips(word, name string) int {
	const longest = 100 // the distance takes quadratic time
	if len(word) > longest || len(name) > longest {
		return longest
	}
	for i := 1; i < len(word) && len(word) == len(name) && word != name; i++ {
		if word[:i-1]+word[i:i+1]+word[i-1:i]+word[i+1:] == name {
			return 1
		}
	}
	return levenshtein.ComputeDistance(word, name)
}
