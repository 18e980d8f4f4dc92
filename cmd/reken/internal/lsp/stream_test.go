package lsp

import (
	"fmt"
	"io"
	"strings"
	"testing"
)

func TestMalformedMessagesAreRefusedOneByOne(t *testing.T) {
	const parseError, invalid = `"id":null,"error":{"code":-32700`, `"id":null,"error":{"code":-32600`
	for body, want := range map[string]string{
		`{"id": 7, "method": `:            parseError,
		``:                                parseError,
		`{]` + strings.Repeat(" ", 20000): parseError,
		`{"id": 7, "method": "exit"} x`:   parseError,
		`null`:                            invalid,
		`[]`:                              invalid,
		`[{"id": 7, "method": "exit"}]`:   invalid,
		`{"id": {}, "method": "exit"}`:    invalid,
		`{"id": 7, "method": 5}`:          `"id":7,"error":{"code":-32600`,
	} {
		var in, out strings.Builder
		for _, message := range []string{body, `{"id": 1, "method": "initialize"}`, `{"id": 2, "method": "shutdown"}`} {
			fmt.Fprintf(&in, "Content-Length: %d\r\n\r\n%s", len(message), message)
		}
		stream := struct {
			io.ReadCloser
			io.Writer
		}{io.NopCloser(strings.NewReader(in.String())), &out}
		if !Serve(t.Context(), stream, Config{}) || !strings.Contains(out.String(), want) {
			t.Errorf("after %.40q, want %s and a shutdown, but got\n%s", body, want, &out)
		}
	}
}
