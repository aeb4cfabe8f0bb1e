package idiomatic

import (
	"slices"
	"strconv"
	"strings"
)

const (
	calculatorPrime  = 10007
	calculatorSource = "a = ( a + 3 ) * ( b + c * 7 ) + 11 ; b = a * a + ( ( c + 1 ) * 5 + b ) * 2 ; c = ( a + b * ( c + 13 ) ) * 17 ;"
)

var calculatorTokens = slices.Repeat(strings.Fields(calculatorSource), 60*scale)

type calculator struct {
	tokens    []string
	position  int
	variables map[string]int
}

func runCalculator(round int) int {
	c := calculator{tokens: calculatorTokens, variables: map[string]int{"a": round % calculatorPrime, "b": 2, "c": 3}}
	for c.position < len(c.tokens) {
		c.assignment()
	}
	return c.variables["a"] + c.variables["b"]*3 + c.variables["c"]*7
}

func (c *calculator) peek() string { return c.tokens[c.position] }

func (c *calculator) assignment() {
	name := c.peek()
	c.position += 2
	c.variables[name] = c.expression()
	c.position++
}

func (c *calculator) expression() int {
	value := c.term()
	for c.peek() == "+" {
		c.position++
		value = (value + c.term()) % calculatorPrime
	}
	return value
}

func (c *calculator) term() int {
	value := c.factor()
	for c.peek() == "*" {
		c.position++
		value = value * c.factor() % calculatorPrime
	}
	return value
}

func (c *calculator) factor() int {
	token := c.peek()
	c.position++
	if token == "(" {
		value := c.expression()
		c.position++
		return value
	}
	if value, ok := c.variables[token]; ok {
		return value
	}
	value, err := strconv.Atoi(token)
	if err != nil {
		panic(err)
	}
	return value
}
