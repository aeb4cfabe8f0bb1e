package stdio

import (
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"runtime"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"testing/iotest"

	x "github.com/rillc/rillc/runtime/ext/internal/exttest"
	"github.com/rillc/rillc/runtime/internal/charset"
)

func reading(input string) *Extension {
	return over(strings.NewReader(input), charset.NewReader, io.Discard)
}

func lines(t *testing.T, e *Extension) x.Outcome {
	var all []string
	for line, err := range e.Lines(t.Context()) {
		if err != nil {
			return x.Call(all, err)
		}
		all = append(all, line)
	}
	return x.Call(all, nil)
}

func TestEveryFormOfATextReadsTheSame(t *testing.T) {
	const plain = "naïve\n\n日本 😀\nend"
	windows := strings.ReplaceAll(plain, "\n", "\r\n")
	little, big := charset.Form{Order: binary.LittleEndian}, charset.Form{Order: binary.BigEndian}
	for name, input := range map[string]string{
		"plain": plain, "crlf": windows, "cr cr lf": strings.ReplaceAll(plain, "\n", "\r\r\n"),
		"joined": "\uFEFFnaïve\n\n\uFEFF日本 😀\r\n\uFEFFend", "cr": strings.ReplaceAll(plain, "\n", "\r"), "bom": "\uFEFF" + plain,
		"utf-16le": string(little.Encode("\uFEFF" + windows)), "utf-16be": string(big.Encode("\uFEFF" + plain)),
		"utf-16le unmarked": string(little.Encode(plain)), "utf-16be unmarked": string(big.Encode(plain)),
	} {
		t.Run(name, func(t *testing.T) {
			x.Call(reading(input).Read(t.Context())).Gives(t, `"naïve\n\n日本 😀\nend"`)
			lines(t, reading(input)).Gives(t, `["naïve", "", "日本 😀", "end"]`)
			if !strings.HasSuffix(name, "unmarked") {
				lines(t, over(iotest.OneByteReader(strings.NewReader(input)), charset.NewReader, nil)).Gives(t, `["naïve", "", "日本 😀", "end"]`)
			}
		})
	}
}

func TestEdgesOfInput(t *testing.T) {
	lines(t, reading("")).Gives(t, `null`)
	lines(t, reading("\uFEFF")).Gives(t, `null`)
	lines(t, reading("\n")).Gives(t, `[""]`)
	long := strings.Repeat("x", 3*chunkSize)
	lines(t, reading(long+"\ny\n")).Gives(t, `["`+long+`", "y"]`)
	lines(t, over(iotest.ErrReader(errors.New("gone")), charset.NewReader, nil)).Fails(t, "UNAVAILABLE io_error")
}

func TestACRAmongLFsIsPartOfItsLine(t *testing.T) {
	const log = "1%\r99%\nnext\rlast"
	lines(t, reading(log)).Gives(t, `["1%\r99%", "next\rlast"]`)
	x.Call(reading(log).Read(t.Context())).Gives(t, `"1%\r99%\nnext\rlast"`)
	e := reading(log)
	x.Call(e.nextLine(t.Context())).Gives(t, `"1%\r99%"`)
	x.Call(e.Read(t.Context())).Gives(t, `"next\rlast"`)
}

func TestOtherEncodingsAreRefusedByLine(t *testing.T) {
	for _, input := range []string{"a\ncaf\xe9\n", "a\rcaf\xe9\r", "\xff\xfea\x00\n\x00\x00\xd8b\x00", "\xff\xfea\x00\n\x00b"} {
		for _, outcome := range []x.Outcome{lines(t, reading(input)), x.Call(reading(input).Read(t.Context()))} {
			if line := outcome.Fails(t, "PROTOCOL invalid_encoding").Payload["line"].Number(); line != 2 {
				t.Errorf("%q: got line %v", input, line)
			}
		}
	}
}

func TestANamedEncodingIsDecoded(t *testing.T) {
	for _, c := range []struct{ name, input, want string }{
		{"windows-1252", "\xe9\r\n\x80", `["é", "€"]`}, {"CP1250", "\xb3", `["ł"]`}, {"latin1", "\x80", `["€"]`},
		{"ISO_8859-15", "\xa4", `["€"]`}, {"cp850", "\x82", `["é"]`}, {"koi8-r", "\xf1", `["Я"]`}, {"UTF-8", "é", `["é"]`},
		{"utf-16le", "\xe5\x65", `["日"]`}, {"windows-1252", "\uFEFFé", `["é"]`}, {"cp437", "\xff\xfe\xe9\x00", `["é"]`},
		{"windows-1252", strings.Repeat("\x80", chunkSize), `["` + strings.Repeat("€", chunkSize) + `"]`},
	} {
		decode, err := decoderOf(c.name)
		x.Check(t, err)
		lines(t, over(strings.NewReader(c.input), decode, nil)).Gives(t, c.want)
	}
	for _, key := range charset.Keys() {
		_, err := decoderOf(key)
		x.Check(t, err)
	}
	decode, err := decoderOf("windows-1250")
	x.Check(t, err)
	lines(t, over(strings.NewReader("a\n\x81"), decode, nil)).Fails(t, "PROTOCOL invalid_encoding")
}

func TestUTF32IsNotTakenForUTF16(t *testing.T) {
	lines(t, reading("\xff\xfe\x00\x00a\x00\x00\x00")).Fails(t, "PROTOCOL invalid_encoding")
}

func TestACancelledReadLosesNothing(t *testing.T) {
	in, out := io.Pipe()
	e := over(in, charset.NewReader, nil)
	ctx, cancel := context.WithCancel(t.Context())
	go func() {
		_, _ = io.WriteString(out, "first\nsec")
		_, _ = io.WriteString(out, "o")
		cancel()
	}()
	x.Call(e.nextLine(t.Context())).Gives(t, `"first"`)
	if _, err := e.nextLine(ctx); !errors.Is(err, context.Canceled) {
		t.Fatalf("got %v", err)
	}
	go func() {
		_, _ = io.WriteString(out, "nd\n")
		_ = out.Close()
	}()
	x.Call(e.Read(t.Context())).Gives(t, `"second\n"`)
}

func TestWarn(t *testing.T) {
	var stderr strings.Builder
	x.Check(t, over(nil, charset.NewReader, &stderr).Warn("100% done"))
	x.Call(stderr.String(), nil).Gives(t, `"100% done\n"`)
}

func numberedLines(count int) string {
	var input strings.Builder
	for i := range count {
		fmt.Fprintf(&input, "line %d é\r\n", i)
	}
	return input.String()
}

func TestManyLinesComeInOrderUpToABadOne(t *testing.T) {
	const count = 50_000
	e := reading(numberedLines(count) + "caf\xe9\nafter\nthe rest")
	for i := range count {
		if line, err := e.nextLine(t.Context()); err != nil || line != fmt.Sprintf("line %d é", i) {
			t.Fatalf("line %d is %q, %v", i, line, err)
		}
	}
	if line := x.Call(e.nextLine(t.Context())).Fails(t, "PROTOCOL invalid_encoding").Payload["line"].Number(); line != count+1 {
		t.Errorf("got line %v", line)
	}
	x.Call(e.nextLine(t.Context())).Gives(t, `"after"`)
	x.Call(e.Read(t.Context())).Gives(t, `"the rest"`)
}

func TestKeptLinesHoldLittleOfTheInput(t *testing.T) {
	input := strings.Repeat(strings.Repeat("x", 99)+"\n", 200_000)
	liveBytes := func() int64 {
		var stats runtime.MemStats
		runtime.GC()
		runtime.ReadMemStats(&stats)
		return int64(stats.HeapAlloc)
	}
	before, count, kept := liveBytes(), 0, []string(nil)
	for line, err := range reading(input).Lines(t.Context()) {
		x.Check(t, err)
		if count++; count%50 == 0 {
			kept = append(kept, line)
		}
	}
	if held := liveBytes() - before; held > mostShared {
		t.Errorf("%d lines hold %d bytes", len(kept), held)
	}
	runtime.KeepAlive(kept)
	runtime.KeepAlive(input)
}

func TestReadersAtOnceShareOutTheLines(t *testing.T) {
	const count = 20_000
	e := reading(numberedLines(count))
	var seen sync.Map
	var total atomic.Int64
	var readers sync.WaitGroup
	for range 4 {
		readers.Go(func() {
			for line, err := range e.Lines(t.Context()) {
				if _, again := seen.LoadOrStore(line, true); again || err != nil {
					t.Errorf("%q came twice, or with %v", line, err)
				}
				total.Add(1)
			}
		})
	}
	if readers.Wait(); total.Load() != count {
		t.Errorf("got %d lines", total.Load())
	}
}
