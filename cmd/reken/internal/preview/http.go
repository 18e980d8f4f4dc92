package preview

import (
	"bufio"
	"context"
	"fmt"
	"io"
	"net"
	"net/textproto"
	"strings"
	"time"
)

// This is the part of HTTP/1.1 that a page and a stream need: one request for each connection, and a body that ends
// where the connection does. Package net/http would bring TLS, whose set-up adds 7 % to every short run.

const (
	maxRequest     = 256 << 10 // browsers send all cookies of localhost
	requestTimeout = 10 * time.Second
)

type request struct{ method, path, host string }

// readRequest reads the head of a request. The path is without its query, and the host without its port.
func readRequest(from io.Reader) (r request, ok bool) {
	head := textproto.NewReader(bufio.NewReader(io.LimitReader(from, maxRequest)))
	line, _ := head.ReadLine()
	words := strings.Split(line, " ")
	if len(words) != 3 || !strings.HasPrefix(words[2], "HTTP/1.") {
		return r, false
	}
	fields, err := head.ReadMIMEHeader()
	r.method = words[0]
	r.path, _, _ = strings.Cut(words[1], "?")
	r.host, _, _ = strings.Cut(strings.ToLower(fields.Get("Host")), ":")
	return r, err == nil && len(fields["Host"]) <= 1
}

// accept answers connections until the listener fails or is closed.
func (s *Server) accept(ctx context.Context) error {
	for {
		connection, err := s.listener.Accept()
		if err != nil {
			return err
		}
		go s.converse(ctx, connection.(*net.TCPConn))
	}
}

func (s *Server) converse(ctx context.Context, connection *net.TCPConn) {
	ctx, end := context.WithCancel(ctx)
	context.AfterFunc(ctx, func() { connection.Close() })
	connection.SetReadDeadline(time.Now().Add(requestTimeout))
	r, ok := readRequest(connection)
	connection.SetReadDeadline(time.Time{})
	// Reading on shows when the browser leaves. Closing with a body unread could lose the answer.
	go func() {
		io.Copy(io.Discard, connection)
		end()
	}()
	if ok {
		s.answer(ctx, connection, r)
	} else if r.method != "" {
		r.refuse(connection, "400 Bad Request", "This request cannot be read.")
	}
	connection.CloseWrite()
	connection.SetReadDeadline(time.Now().Add(requestTimeout))
}

// begin writes the head of a response, and returns where its body goes.
func (r request) begin(w io.Writer, status, contentType string, fields ...string) io.Writer {
	fields = append(fields, "Content-Type: "+contentType, "Allow: GET, HEAD", "Connection: close", "Cache-Control: no-store",
		"X-Content-Type-Options: nosniff", "Cross-Origin-Resource-Policy: same-origin")
	fmt.Fprintf(w, "HTTP/1.1 %s\r\n%s\r\n\r\n", status, strings.Join(fields, "\r\n"))
	if r.method == "HEAD" {
		return io.Discard
	}
	return w
}

func (r request) respond(w io.Writer, status, contentType string, body []byte) {
	r.begin(w, status, contentType+"; charset=utf-8", fmt.Sprint("Content-Length: ", len(body))).Write(body)
}

func (r request) refuse(w io.Writer, status, reason string) {
	r.respond(w, status, "text/plain", []byte(reason+"\n"))
}
