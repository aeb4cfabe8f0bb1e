package serve

import (
	"fmt"
	"os"

	"github.com/rillc/rillc/runtime/app"
	"github.com/rillc/rillc/runtime/internal/core"
)

// Headless returns the main function of a process that loads the handlers as a server does, but listens for no
// requests. The extension makes all the calls, until a signal comes.
func Headless(project Project, extension Extension) func(*app.Service) int {
	return func(service *app.Service) int {
		s := &Server{project: project, service: service, headless: true}
		return exitStatus(s.run([]Extension{extension}))
	}
}

// Service returns the script that is served.
func (s *Server) Service() *app.Service { return s.service }

func (s *Server) awaitSignal() error {
	<-s.stopping.Done()
	return nil
}

// CallOnce calls a served closure without a server, for a replay, and returns the result as a string of JSON. It
// finds the closures and calls one in a single run of the top level, because the journal has the host calls of
// only one.
func CallOnce(t core.Thread, project Project, service *app.Service, name string, body []byte) (core.Value, *core.Halt) {
	s := &Server{project: project, service: service, options: t.Apart()}
	found, halt := service.Handlers(t)
	if halt != nil {
		return found, halt
	}
	if err := s.addHandlers(found); err != nil {
		return found, core.Fatal(core.CodeNotClosure, "%s", err)
	}
	var r request
	h, failure := s.Handler(name)
	if failure == nil {
		r, failure = h.parseRun(body, fromStore)
	}
	if failure != nil {
		return found, core.Failure(failure.Code, failure.Message, "script", core.Value{}, nil)
	}
	result, halt := h.invoke(t, found, r)
	if halt != nil {
		return result, halt
	}
	text, halt := resultJSON(t, result, nil)
	return core.String(text), halt
}

// checkJournal refuses the variables of journals and workers that this server would otherwise silently ignore.
func checkJournal(durable bool) error {
	for _, name := range []string{"RILL_RECORD", "RILL_REPLAY", "RILL_RUN"} {
		if os.Getenv(name) != "" {
			return fmt.Errorf("%s is for one run, and does not go with RILL_SERVE; a server that was built with --durable keeps the runs of POST /runs", name)
		}
	}
	if os.Getenv("RILL_WORKER") != "" && !durable {
		return fmt.Errorf("RILL_WORKER is %q, but this binary was built without --durable", os.Getenv("RILL_WORKER"))
	}
	return nil
}
