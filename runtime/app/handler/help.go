package handler

import (
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/rillc/rillc/runtime/rill"
)

func help(name, description string, params []rill.Field) string {
	lines := []string{"Usage: " + filepath.Base(os.Args[0]) + " [flags]", "", "Calls the handler " + name + "."}
	if description != "" {
		lines = append(lines, description)
	}
	rows := make([][2]string, 0, len(params)+1)
	for _, param := range params {
		rows = append(rows, [2]string{"--" + param.Name + " " + typeName(param.Type), param.Description + note(param)})
	}
	rows = append(rows, [2]string{"--help", "Show this text"})
	width := 0
	for _, row := range rows {
		width = max(width, len(row[0]))
	}
	lines = append(lines, "", "Flags:")
	for _, row := range rows {
		lines = append(lines, strings.TrimRight(fmt.Sprintf("  %-*s  %s", width, row[0], strings.TrimSpace(row[1])), " "))
	}
	return strings.Join(lines, "\n")
}

func note(param rill.Field) string {
	switch {
	case param.Default != nil && param.Default.Kind() == rill.KindString:
		return " (default " + strconv.Quote(param.Default.String()) + ")"
	case param.Default != nil:
		return " (default " + param.Default.String() + ")"
	case param.Type.Kind == rill.KindBool:
		return ""
	default:
		return " (required)"
	}
}

func typeName(typ rill.Type) string {
	var parts []string
	for _, member := range typ.Members {
		parts = append(parts, typeName(member))
	}
	if typ.Kind == rill.KindUnion {
		return strings.Join(parts, "|")
	}
	if typ.Elem != nil {
		parts = append(parts, typeName(*typ.Elem))
	}
	for _, field := range typ.Fields {
		parts = append(parts, strings.TrimPrefix(field.Name+": ", ": ")+typeName(field.Type))
	}
	if len(parts) == 0 {
		return string(typ.Kind)
	}
	return string(typ.Kind) + "(" + strings.Join(parts, ", ") + ")"
}
