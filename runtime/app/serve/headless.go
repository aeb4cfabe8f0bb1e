package serve

import "github.com/rillc/rillc/runtime/app"

// Headless is New for a process that takes no requests. Its extension makes all the calls, until a signal comes.
func Headless(project Project, extension Extension) func(*app.Service) int {
	return func(service *app.Service) int {
		s := &Server{project: project, service: service, headless: true}
		return exitStatus(s.run([]Extension{extension}))
	}
}

// Service is the binary that is served.
func (s *Server) Service() *app.Service { return s.service }

func (s *Server) awaitSignal() error {
	<-s.stopping.Done()
	return nil
}
