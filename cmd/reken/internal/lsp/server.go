// Package lsp is the language server.
//
// The loop that reads messages only keeps the text of the open documents. Each change starts a run of the sheet
// in the background, and cancels the one before. Each request gets a view of the documents as they were when it
// came, and a goroutine of its own. So nothing that a sheet does can hold up the editor.
package lsp

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"runtime"
	"sync"

	"github.com/reken-lang/reken/runtime/sheet"
	"github.com/sourcegraph/jsonrpc2"
)

const onWindows = runtime.GOOS == "windows"

// Config is what the server needs of the command line.
type Config struct {
	Options sheet.Options
	// Bound limits the time and memory of one run.
	Bound   func(context.Context) (context.Context, context.CancelFunc)
	Version string
}

type server struct {
	Config
	requests sync.WaitGroup

	lock      sync.Mutex // guards the rest, and keeps published diagnostics in order
	conn      *jsonrpc2.Conn
	client    *initializeParams // nil until it has introduced itself
	folders   []string
	documents map[string]*document // by URI
	shutDown  bool
}

// Serve talks to one editor until that leaves, and reports whether it asked for a shutdown first.
func Serve(ctx context.Context, stream io.ReadWriteCloser, config Config) (orderly bool) {
	config.Options.Writes = false
	s := &server{Config: config, documents: map[string]*document{}}
	<-jsonrpc2.NewConn(ctx, newMessages(stream), s).DisconnectNotify()
	s.lock.Lock()
	defer s.lock.Unlock()
	return s.shutDown
}

// handlerOf returns the function that answers a request about a document, or nil. Its result is anything that encodes as JSON.
func handlerOf(method string) func(*view, *params) (any, error) {
	return map[string]func(*view, *params) (any, error){
		"textDocument/hover":          (*view).hover,
		"textDocument/completion":     (*view).completion,
		"textDocument/signatureHelp":  (*view).signatureHelp,
		"textDocument/definition":     (*view).definition,
		"textDocument/references":     (*view).references,
		"textDocument/prepareRename":  (*view).prepareRename,
		"textDocument/rename":         (*view).rename,
		"textDocument/formatting":     (*view).formatting,
		"textDocument/documentSymbol": (*view).outline,
		"textDocument/codeAction":     (*view).codeActions,
		"textDocument/inlayHint":      (*view).inlayHints,
	}[method]
}

// Handle takes one message. The context ends with the connection.
func (s *server) Handle(ctx context.Context, conn *jsonrpc2.Conn, request *jsonrpc2.Request) {
	if request.Method == "shutdown" {
		s.requests.Wait()
	}
	s.lock.Lock()
	defer s.lock.Unlock()
	s.conn = conn
	refuse := func(code int64, message string) {
		conn.ReplyWithError(ctx, request.ID, &jsonrpc2.Error{Code: code, Message: message})
	}
	switch method := request.Method; {
	case method == "exit":
		conn.Close()
	case request.Notif:
		if s.client != nil && !s.shutDown {
			s.notified(ctx, request)
		}
	case s.shutDown:
		refuse(jsonrpc2.CodeInvalidRequest, "the server has been shut down")
	case method == "initialize" && s.client != nil:
		refuse(jsonrpc2.CodeInvalidRequest, "the server has been initialized already")
	case method == "initialize":
		s.client = &initializeParams{}
		decode(request, s.client) // what cannot be read is taken as not supported
		s.folders = s.client.folders()
		conn.Reply(ctx, request.ID, json.RawMessage(fmt.Sprintf(
			`{"capabilities": %s, "serverInfo": {"name": "reken", "version": %q}}`, capabilities, s.Version)))
	case s.client == nil:
		refuse(codeNotInitialized, "the server has not been initialized")
	case method == "shutdown":
		s.shutDown = true
		for _, d := range s.documents {
			d.run.cancel()
		}
		conn.Reply(ctx, request.ID, nil)
	case handlerOf(method) == nil:
		refuse(jsonrpc2.CodeMethodNotFound, "reken has no method "+method)
	default:
		var p params
		if decode(request, &p) != nil {
			refuse(jsonrpc2.CodeInvalidParams, "the parameters of "+method+" cannot be read")
			return
		}
		d := s.documents[p.TextDocument.URI]
		if d == nil {
			conn.Reply(ctx, request.ID, nil)
			return
		}
		v := s.view(ctx, d)
		s.requests.Go(func() {
			if result, err := answer(v, method, &p); err != nil {
				refuse(codeRequestFailed, err.Error())
			} else {
				conn.Reply(ctx, request.ID, result)
			}
		})
	}
}

// decode reads a message's parameters into any struct.
func decode(request *jsonrpc2.Request, into any) error {
	if request.Params == nil {
		return errors.New("there are no parameters")
	}
	return json.Unmarshal(*request.Params, into)
}

func answer(v *view, method string, p *params) (result any, err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("reken failed through a fault of its own: %v; please report it, with the sheet", cause)
		}
	}()
	return handlerOf(method)(v, p)
}

func (s *server) notified(ctx context.Context, request *jsonrpc2.Request) {
	switch request.Method {
	case "initialized":
		if s.client.Capabilities.Workspace.DidChangeWatchedFiles.DynamicRegistration {
			s.conn.DispatchCall(ctx, "client/registerCapability", json.RawMessage(watchAll))
		}
		return
	case "workspace/didChangeWatchedFiles":
		var p struct{ Changes []struct{ URI string } }
		decode(request, &p)
		for _, change := range p.Changes {
			s.rerunReaders(ctx, sheet.RealPath(pathOf(change.URI, onWindows)))
		}
		return
	}
	var p params
	if decode(request, &p) != nil {
		return
	}
	d := s.documents[p.TextDocument.URI]
	switch method := request.Method; {
	case method == "textDocument/didOpen":
		s.put(ctx, s.newBuffer(p.TextDocument.URI, p.TextDocument.Version, p.TextDocument.Text))
	case d == nil:
	case method == "textDocument/didChange":
		s.put(ctx, d.changed(&p))
	case method == "textDocument/didSave": // the files that it reads may have changed too
		s.start(ctx, d.buffer)
	case method == "textDocument/didClose":
		d.run.cancel()
		delete(s.documents, d.uri)
		s.conn.Notify(ctx, "textDocument/publishDiagnostics", publishedDiagnostics{d.uri, d.version, []diagnostic{}})
		s.rerunReaders(ctx, d.real)
	}
}

// folders returns those that the editor has open.
func (p *initializeParams) folders() (paths []string) {
	uris := []string{p.RootURI}
	for _, folder := range p.WorkspaceFolders {
		uris = append(uris, folder.URI)
	}
	for _, uri := range uris {
		if path := pathOf(uri, onWindows); path != "" {
			paths = append(paths, sheet.RealPath(path))
		}
	}
	return paths
}

func (s *server) view(ctx context.Context, d *document) *view {
	v := &view{ctx: ctx, document: d, options: s.Options, folders: s.folders, buffers: map[string]*buffer{}, closed: map[string]*buffer{}}
	for _, other := range s.documents {
		v.buffers[other.real] = other.buffer
	}
	v.buffers[d.real] = d.buffer
	v.options.Read = v.readBuffer
	return v
}
