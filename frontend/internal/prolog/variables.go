package prolog

import (
	"strconv"
	"strings"

	"github.com/fp2ground/fp2ground/frontend/internal/syntax"
)

// A mint makes variables. A variable is known by its name, so each use of a clause needs new ones.
type mint struct{ made int }

// freshMark parts the name of a variable that was made from the number that tells it from others.
const freshMark = "#"

// fresh returns a variable that no source can name. Messages call it as they do like, if that is one.
func (m *mint) fresh(like *node) *node {
	name := syntax.Anonymous
	if like.isVariable() {
		name = like.writtenName()
	}
	m.made++
	return &node{kind: variableNode, name: name + freshMark + strconv.Itoa(m.made), span: like.span}
}

func (n *node) writtenName() string {
	name, _, _ := strings.Cut(n.name, freshMark)
	return name
}

func (n *node) isAnonymous() bool { return n.writtenName() == syntax.Anonymous }

// renamed returns a term with a fresh variable for each _, and for each variable that isOwn accepts.
func (m *mint) renamed(n *node, isOwn func(*node) bool) *node {
	var names map[string]string
	return n.substituted(func(v *node) *node {
		switch {
		case v.name == syntax.Anonymous:
			return m.fresh(v)
		case !isOwn(v):
			return v
		case names == nil:
			names = map[string]string{}
		}
		if names[v.name] == "" {
			names[v.name] = m.fresh(v).name
		}
		return &node{kind: variableNode, name: names[v.name], span: v.span}
	})
}

// copied returns a term whose variables are all fresh.
func (m *mint) copied(n *node) *node { return m.renamed(n, func(*node) bool { return true }) }
