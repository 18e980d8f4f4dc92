package lsp

import (
	"bufio"
	"encoding/json"
	"errors"
	"io"
	"net/textproto"
	"reflect"
	"strconv"

	"github.com/sourcegraph/jsonrpc2"
)

// messages is a stream that refuses a malformed message and goes on with the next.
// jsonrpc2's own reader stops somewhere inside such a message, and ends the connection.
type messages struct {
	jsonrpc2.ObjectStream // for writing
	in                    *textproto.Reader
}

func newMessages(stream io.ReadWriteCloser) *messages {
	return &messages{jsonrpc2.NewBufferedStream(stream, jsonrpc2.VSCodeObjectCodec{}), textproto.NewReader(bufio.NewReader(stream))}
}

// ReadObject reads the next sound message into what jsonrpc2 passes.
func (m *messages) ReadObject(into any) error {
	for {
		body, err := m.body()
		if err != nil {
			return err
		}
		var refusal struct {
			Version string         `json:"jsonrpc"`
			ID      *jsonrpc2.ID   `json:"id"`
			Error   jsonrpc2.Error `json:"error"`
		}
		refusal.Version = "2.0"
		switch {
		case !json.Valid(body):
			refusal.Error = jsonrpc2.Error{Code: jsonrpc2.CodeParseError, Message: "the message is not valid JSON"}
		case json.Unmarshal(body, into) == nil:
			return nil
		default:
			refusal.Error = jsonrpc2.Error{Code: jsonrpc2.CodeInvalidRequest, Message: "the message is no request, notification or response"}
			var named struct{ ID *jsonrpc2.ID }
			if json.Unmarshal(body, &named) == nil {
				refusal.ID = named.ID
			}
		}
		reflect.ValueOf(into).Elem().SetZero() // it may be half filled
		if err := m.WriteObject(&refusal); err != nil {
			return err
		}
	}
}

// body reads one message whole. Without its length the next cannot be found, so that is the end.
func (m *messages) body() ([]byte, error) {
	header, err := m.in.ReadMIMEHeader()
	if err != nil {
		return nil, err
	}
	length, err := strconv.ParseUint(header.Get("Content-Length"), 10, 31)
	if err != nil {
		return nil, errors.New("a message has no Content-Length")
	}
	body, err := io.ReadAll(io.LimitReader(m.in.R, int64(length)))
	if err == nil && len(body) < int(length) {
		err = io.ErrUnexpectedEOF
	}
	return body, err
}
