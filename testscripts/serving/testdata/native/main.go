// This program is greeter.rill, written on net/http.
package main

import (
	"encoding/json"
	"fmt"
	"log"
	"net"
	"net/http"
	"os"
	"strings"
)

func greet(w http.ResponseWriter, r *http.Request) {
	var request struct {
		Params struct {
			Name  string
			Times int
		}
	}
	request.Params.Times = 1
	if err := json.NewDecoder(r.Body).Decode(&request); err != nil || request.Params.Times < 0 {
		http.Error(w, "bad request", http.StatusBadRequest)
		return
	}
	w.Header().Set("Content-Type", "application/json")
	_ = json.NewEncoder(w).Encode(struct {
		State    string `json:"state"`
		Result   string `json:"result"`
		Streamed bool   `json:"streamed"`
	}{State: "completed", Result: strings.Repeat("hi "+request.Params.Name, request.Params.Times)})
}

func main() {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		log.Fatal(err)
	}
	fmt.Fprintf(os.Stderr, "http://%s\n", listener.Addr())
	http.HandleFunc("POST /run", greet)
	log.Fatal(http.Serve(listener, nil))
}
