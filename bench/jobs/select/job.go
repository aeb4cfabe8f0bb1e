// Select rewrites each failed or slow request as a smaller line of JSON.
package main

import (
	"bufio"
	"cmp"
	"encoding/json"
	"fmt"
	"log"
	"os"
	"strings"
)

type event struct {
	ID                   int
	Level, Message, User string
	Tags                 []string
	Request              struct {
		Method, Path string
		Ms           int
	}
}

type summary struct {
	ID      int      `json:"id"`
	Message string   `json:"message"`
	Route   string   `json:"route"`
	Tags    []string `json:"tags"`
	User    string   `json:"user"`
}

func main() {
	out, count := bufio.NewWriter(os.Stdout), 0
	encoder := json.NewEncoder(out)
	for lines := bufio.NewScanner(os.Stdin); lines.Scan(); {
		var e event
		if err := json.Unmarshal(lines.Bytes(), &e); err != nil {
			log.Fatal(err)
		}
		if e.Level != "error" && e.Request.Ms < 1000 {
			continue
		}
		route := strings.ToUpper(e.Request.Method) + " " + e.Request.Path
		if err := encoder.Encode(summary{e.ID, e.Message, route, e.Tags, cmp.Or(e.User, "anonymous")}); err != nil {
			log.Fatal(err)
		}
		count++
	}
	if err := out.Flush(); err != nil {
		log.Fatal(err)
	}
	fmt.Println(count, "selected")
}
