package serve

import (
	"net/http"
	"strings"
)

func (s *Server) addRoutes() {
	s.mux, s.methods, s.paths = http.NewServeMux(), map[string][]string{}, map[string]any{}
	s.mux.HandleFunc("/", func(w http.ResponseWriter, r *http.Request) {
		s.refuseUnread(w, r, refusal(http.StatusNotFound, "There is no such route; GET /openapi.json lists them"))
	})
	s.Handle("GET /health", func(w http.ResponseWriter, _ *http.Request, _ []byte) { write(w, "OK") })
	s.Handle("GET /metrics", s.serveMetrics)
	s.Handle("GET /openapi.json", s.serveOpenAPI)
	s.Handle("GET /agents", s.serveAgents)
	s.Handle("POST /run", s.serveRun)
	s.Handle("POST /agents/{name}/run", s.serveRun)
	s.Handle("GET /v1/models", s.serveModels)
	s.Handle("POST /v1/chat/completions", s.serveChat)
	s.Handle("POST /chat", s.serveChat)
	s.Handle("POST /agents/{name}/chat", s.serveChat)
	s.handle("POST /mcp", mcpSDK, s.mcpOverHTTP())
	s.describeRoutes()
}

// Handle adds a route behind all of the server's guards. The pattern is a method and a path, as
// http.ServeMux takes them. The body has been read, and is within the limits. It must not be changed.
func (s *Server) Handle(pattern string, serve func(w http.ResponseWriter, r *http.Request, body []byte)) {
	s.handle(pattern, ownParser, serve)
}

func (s *Server) handle(pattern string, by parser, serve func(w http.ResponseWriter, r *http.Request, body []byte)) {
	method, path, _ := strings.Cut(pattern, " ")
	if s.methods[path] == nil {
		s.mux.HandleFunc(path, func(w http.ResponseWriter, r *http.Request) {
			allowed := strings.Join(s.methods[path], ", ")
			w.Header().Set("Allow", allowed)
			s.refuseUnread(w, r, refusal(http.StatusMethodNotAllowed, "This route takes only %s", allowed))
		})
	}
	s.methods[path] = append(s.methods[path], method)
	s.mux.HandleFunc(pattern, func(w http.ResponseWriter, r *http.Request) {
		body, held, failure := s.takeBody(w, r, by)
		if failure != nil {
			s.refuseUnread(w, r, failure)
			return
		}
		defer held.release()
		serve(w, r, body)
	})
}

func (s *Server) route(w http.ResponseWriter, r *http.Request) {
	if failure := s.settings.admit(r); failure != nil {
		s.refuseUnread(w, r, failure)
		return
	}
	s.mux.ServeHTTP(w, r)
}

// refuseUnread refuses a request whose body has not been read. It closes the connection if there is a body,
// because net/http would otherwise wait for the rest of it before it answers.
func (s *Server) refuseUnread(w http.ResponseWriter, r *http.Request, failure *Failure) {
	if r.ContentLength != 0 {
		w.Header().Set("Connection", "close")
		if c, ok := r.Context().Value(connectionKey{}).(*connection); ok {
			c.unread.Store(true)
		}
	}
	s.refuse(w, r, failure)
}

// refuse answers a request that starts no call, in the form that its route's clients read.
func (s *Server) refuse(w http.ResponseWriter, r *http.Request, failure *Failure) {
	s.refused.add(failure.Status)
	if path := r.URL.Path; strings.HasPrefix(path, "/v1/") || strings.HasSuffix(path, "/chat") {
		failure.writeAs(w, marshal(object{"error": chatError(failure)}))
	} else {
		failure.Write(w)
	}
}

// object is a JSON object.
type object = map[string]any
