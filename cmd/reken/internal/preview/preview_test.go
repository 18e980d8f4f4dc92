package preview

import (
	"bufio"
	"context"
	"io"
	"net"
	"net/http"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/fsnotify/fsnotify"
	"github.com/reken-lang/reken/cmd/reken/internal/report"
	"github.com/reken-lang/reken/runtime/sheet"
	"github.com/reken-lang/reken/stdlib"
)

// serving starts a preview of a sheet in a folder of its own.
func serving(t *testing.T, text string) (url, path string) {
	path = filepath.Join(t.TempDir(), "a.reken")
	save(t, path, text)
	server, err := Listen(0)
	if err != nil {
		t.Fatal(err)
	}
	ended := make(chan error)
	go func() {
		ended <- server.Serve(t.Context(), path, func(ctx context.Context) (*report.Document, []string) {
			file, err := sheet.Load(path)
			if err != nil {
				return report.Unreadable("a.reken", err), nil
			}
			options := report.Options{Sheet: sheet.Options{Library: stdlib.Library()}}
			outcome := sheet.Run(ctx, file, options.Sheet)
			doc := report.New(ctx, outcome, options)
			return doc, slices.Concat(outcome.Files, doc.Files)
		})
	}()
	t.Cleanup(func() {
		if err := <-ended; err != nil {
			t.Error(err)
		}
	})
	return server.URL(), path
}

// save writes a file by renaming another, as many editors do.
func save(t *testing.T, path, text string) {
	if err := sheet.WriteFile(path, []byte(text)); err != nil {
		t.Fatal(err)
	}
}

func fetch(t *testing.T, method, url, host string) (status int, body string) {
	r, _ := http.NewRequest(method, url, nil)
	r.Host = host
	response, err := http.DefaultClient.Do(r)
	if err != nil {
		t.Fatal(err)
	}
	defer response.Body.Close()
	data, _ := io.ReadAll(response.Body)
	return response.StatusCode, string(data)
}

func eventually(t *testing.T, want string, look func() string) {
	t.Helper()
	for deadline := time.Now().Add(time.Minute); !strings.Contains(look(), want); time.Sleep(20 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatalf("%s does not appear", want)
		}
	}
}

func TestServesOnlyTheReport(t *testing.T) {
	url, _ := serving(t, "# private")
	for _, c := range []struct {
		method, path, host string
		status             int
	}{
		{"GET", "", "", 200}, {"GET", "", "localhost:1", 200}, {"POST", "", "", 405},
		{"GET", "", "other.test", 403}, {"GET", "events", "localhost.other.test", 403},
		{"GET", "?at=3", "", 200}, {"GET", "a.reken", "", 404}, {"GET", "../a.reken", "", 404},
	} {
		if status, body := fetch(t, c.method, url+c.path, c.host); status != c.status || strings.Contains(body, "private") != (status == 200) {
			t.Errorf("%v gives status %d", c, status)
		}
	}
	if !strings.HasPrefix(url, "http://127.0.0.1:") {
		t.Errorf("it listens at %s", url)
	}
}

func TestFollowsFiles(t *testing.T) {
	url, path := serving(t, "use \"later/loads.reken\"\n# It is {F}.")
	page := func() string {
		_, body := fetch(t, "GET", url, "")
		return body
	}
	eventually(t, "there is no such file", page)
	used := filepath.Join(filepath.Dir(path), "later", "loads.reken")
	os.Mkdir(filepath.Dir(used), 0o777)
	save(t, used, "F := 11 kN")
	eventually(t, "11 kN", page)
	os.WriteFile(used, []byte("F := 12 kN"), 0o666)
	eventually(t, "12 kN", page)
	os.Remove(path)
	eventually(t, "a.reken: there is no such file", page)
	save(t, path, "x := 0\nwhile true { x := x + 1 }")
	eventually(t, "Still calculating", page)
	save(t, path, "# The loop has gone.")
	eventually(t, "The loop has gone.", page)
	if strings.Contains(page(), "Still calculating") {
		t.Error("the banner stays")
	}
}

func TestEndlessSheetHasAPage(t *testing.T) {
	url, _ := serving(t, "x := 0\nwhile true { x := x + 1 }")
	if _, page := fetch(t, "GET", url, ""); !strings.Contains(page, "Still calculating") {
		t.Error("the page does not say that the sheet is running")
	}
}

func TestEventsInALinkedFolderBearTheRealName(t *testing.T) {
	folder, link := sheet.RealPath(t.TempDir()), filepath.Join(t.TempDir(), "link")
	events, err := fsnotify.NewWatcher()
	if err != nil {
		t.Skip(err)
	}
	defer events.Close()
	if err := os.Symlink(folder, link); err != nil {
		t.Skip(err)
	}
	used := filepath.Join(folder, "used.reken")
	w := &watcher{events: events, seen: map[string]os.FileInfo{}}
	w.add([]string{filepath.Join(link, "a.reken"), used})
	os.WriteFile(used, nil, 0o666)
	if event := <-events.Events; event.Name != used {
		t.Errorf("the event is about %s, not %s", event.Name, used)
	}
}

func TestEventsFollowSaves(t *testing.T) {
	url, path := serving(t, "# first")
	response, err := http.Get(url + "events")
	if err != nil {
		t.Fatal(err)
	}
	defer response.Body.Close()
	var versions []string
	for lines := bufio.NewScanner(response.Body); len(versions) < 2 && lines.Scan(); {
		if version, ok := strings.CutPrefix(lines.Text(), "data: "); ok {
			versions = append(versions, version)
			save(t, path, "# second")
		}
	}
	if len(versions) != 2 || versions[0] == versions[1] {
		t.Errorf("the versions are %q", versions)
	}
}

func TestRequestsAsTheyAreSent(t *testing.T) {
	url, _ := serving(t, "# private")
	for sent, want := range map[string]string{
		"HEAD / HTTP/1.1\r\nHost: localhost\r\n\r\n":                                                   "HTTP/1.1 200 ",
		"HEAD /events HTTP/1.1\r\nHost: localhost\r\n\r\n":                                             "HTTP/1.1 200 ",
		"GET / HTTP/1.0\r\n\r\n":                                                                       "HTTP/1.1 403 ",
		"GET / HTTP/1.1\r\nHost: localhost\r\nHost: a.test\r\n\r\n":                                    "HTTP/1.1 400 ",
		"GET / HTTP/1.1\r\nHost: localhost\r\nCookie: " + strings.Repeat("a", maxRequest) + "\r\n\r\n": "HTTP/1.1 400 ",
	} {
		connection, err := net.Dial("tcp", strings.Trim(strings.TrimPrefix(url, "http:"), "/"))
		if err != nil {
			t.Fatal(err)
		}
		io.WriteString(connection, sent)
		if got, _ := io.ReadAll(connection); !strings.HasPrefix(string(got), want) || strings.Contains(string(got), "private") {
			t.Errorf("%.60q gets %.200q", sent, got)
		}
		connection.Close()
	}
}

// FuzzRequest holds the reader to net/http: where both can read a request for the page, they agree.
func FuzzRequest(f *testing.F) {
	f.Add("GET /?a HTTP/1.1\r\nhost: LocalHost:80\r\n\r\n")
	f.Add("HEAD / HTTP/1.0\nHost: a\n b\n\n")
	f.Fuzz(func(t *testing.T, sent string) {
		ours, ok := readRequest(strings.NewReader(sent))
		theirs, err := http.ReadRequest(bufio.NewReader(strings.NewReader(sent)))
		if !ok || err != nil || ours.path != "/" {
			return
		}
		if host, _, _ := strings.Cut(strings.ToLower(theirs.Host), ":"); ours != (request{theirs.Method, theirs.URL.Path, host}) {
			t.Errorf("%v, but net/http has %s %s at %s", ours, theirs.Method, theirs.URL.Path, host)
		}
	})
}
