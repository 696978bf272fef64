package foreign

import (
	"encoding/json"
	"fmt"
	"strconv"

	"github.com/fp2ground/fp2ground/config"
)

// appendWire appends a term as JSON for Python: a number, a string, false for #inf,
// true for #sup, or the array of a name, whether it is positive, and the arguments.
func appendWire(out []byte, t config.Term) []byte {
	switch t.Kind {
	case config.Number:
		return strconv.AppendInt(out, int64(t.Number), 10)
	case config.Infimum, config.Supremum:
		return strconv.AppendBool(out, t.Kind == config.Supremum)
	}
	quoted, _ := json.Marshal(t.Text) // a string always encodes
	if t.Kind == config.String {
		return append(out, quoted...)
	}
	out = fmt.Appendf(out, "[%s,%t", quoted, !t.Negative)
	for _, arg := range t.Args {
		out = appendWire(append(out, ','), arg)
	}
	return append(out, ']')
}

// fromWire converts what encoding/json makes of a wire term, and reports whether it is one.
func fromWire(decoded any) (config.Term, bool) {
	switch value := decoded.(type) {
	case float64:
		return config.Term{Number: int32(value)}, true
	case string:
		return config.Term{Kind: config.String, Text: value}, true
	case bool:
		if value {
			return config.Term{Kind: config.Supremum}, true
		}
		return config.Term{Kind: config.Infimum}, true
	case []any:
		if len(value) < 2 {
			break
		}
		name, named := value[0].(string)
		args, ok := allFromWire(value[2:])
		return config.Term{Kind: config.Compound, Text: name, Negative: value[1] != true, Args: args}, named && ok
	}
	return config.Term{}, false
}

func allFromWire(decoded []any) ([]config.Term, bool) {
	terms := make([]config.Term, len(decoded))
	for i := range decoded {
		var ok bool
		terms[i], ok = fromWire(decoded[i])
		if !ok {
			return nil, false
		}
	}
	return terms, true
}
