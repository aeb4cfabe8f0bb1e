// Agent asks a model for a rill script over this program's own functions, and runs it. The checker's
// diagnostics go back to the model until the script is right, so a wrong one has no effect.
//
//	OPENAI_API_KEY=… go run ./examples/agent -model MODEL "Refund every late order, and give the total"
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"log"
	"os"
	"strings"
	"time"

	"github.com/openai/openai-go/v3"

	"github.com/rillc/rillc/eval"
	"github.com/rillc/rillc/runtime/rill"
)

const maxAttempts = 3

func main() {
	model := flag.String("model", "", "the model to ask")
	page := flag.String("page", "docs/for-models.md", "the page that teaches it rill")
	flag.Parse()
	if *model == "" || flag.NArg() != 1 {
		log.Fatal("usage: agent -model MODEL TASK")
	}
	language, err := os.ReadFile(*page)
	if err != nil {
		log.Fatal(err)
	}
	a := agent{openai.NewChatCompletionService(openai.DefaultClientOptions()...), *model, string(language), newShop().functions()}
	result, err := a.do(context.Background(), flag.Arg(0))
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result)
}

type agent struct {
	chat            openai.ChatCompletionService
	model, language string
	functions       []eval.Option
}

func (a agent) do(ctx context.Context, task string) (rill.Value, error) {
	program, err := a.write(ctx, task)
	if err != nil {
		return rill.Value{}, err
	}
	// Only its context bounds the time of a script.
	ctx, cancel := context.WithTimeout(ctx, 10*time.Second)
	defer cancel()
	return program.Run(ctx, nil)
}

// write asks for a script until one passes the strict check.
func (a agent) write(ctx context.Context, task string) (*eval.Program, error) {
	messages := []openai.ChatCompletionMessageParamUnion{
		openai.SystemMessage(a.language + "\nThe functions:\n\n" + eval.Describe(a.functions...) + "\nAnswer with one rill script, and nothing else."),
		openai.UserMessage(task),
	}
	for attempt := 1; ; attempt++ {
		answer, err := a.chat.New(ctx, openai.ChatCompletionNewParams{Model: a.model, Messages: messages})
		if err != nil {
			return nil, err
		}
		if len(answer.Choices) == 0 {
			return nil, errors.New("the model gave no answer")
		}
		text := answer.Choices[0].Message.Content
		program, err := eval.Compile(ctx, withoutFence(text), append([]eval.Option{eval.Strict()}, a.functions...)...)
		if _, isTheScripts := errors.AsType[*eval.CompileError](err); !isTheScripts || attempt == maxAttempts {
			return program, err
		}
		messages = append(messages, openai.AssistantMessage(text), openai.UserMessage("That script was not run. Fix it:\n"+err.Error()))
	}
}

// withoutFence takes a script out of the code block that models like to put it in.
func withoutFence(text string) string {
	_, block, isFenced := strings.Cut(text, "```")
	if !isFenced {
		return text
	}
	_, block, _ = strings.Cut(block, "\n")
	script, _, _ := strings.Cut(block, "```")
	return script
}
