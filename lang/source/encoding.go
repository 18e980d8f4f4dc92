package source

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"strings"
	"unicode/utf16"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
)

// MaxSize is the size in bytes of the largest file that is decoded.
const MaxSize = 64 << 20

// An Encoding is the way in which a file's text was saved. The zero value is plain UTF-8.
type Encoding uint8

const (
	utf8Plain Encoding = iota
	utf8Marked
	utf16Little
	utf16LittleMarked
	utf16Big
	utf16BigMarked
	windows1252
)

var encodings = [...]struct{ name, mark string }{
	utf8Plain:         {"UTF-8", ""},
	utf8Marked:        {"UTF-8 with a byte-order mark", "\xEF\xBB\xBF"},
	utf16Little:       {"UTF-16 LE", ""},
	utf16LittleMarked: {"UTF-16 LE with a byte-order mark", "\xFF\xFE"},
	utf16Big:          {"UTF-16 BE", ""},
	utf16BigMarked:    {"UTF-16 BE with a byte-order mark", "\xFE\xFF"},
	windows1252:       {"Windows-1252", ""},
}

func (e Encoding) String() string { return encodings[e].name }

// A byteOrder reads and writes the units of UTF-16.
type byteOrder interface {
	binary.ByteOrder
	binary.AppendByteOrder
}

// order returns the byte order of UTF-16, or nil for another encoding.
func (e Encoding) order() byteOrder {
	switch e {
	case utf16Little, utf16LittleMarked:
		return binary.LittleEndian
	case utf16Big, utf16BigMarked:
		return binary.BigEndian
	}
	return nil
}

// Decode reads text that was saved as UTF-8, UTF-16 or Windows-1252. It refuses what it could not write back
// byte for byte: binary data, and a mix of encodings. An error starts with the file's name.
func Decode(name string, data []byte) (*File, error) {
	if len(data) > MaxSize {
		return nil, fmt.Errorf("%s is too large: the limit is %d MiB", name, MaxSize>>20)
	}
	if bytes.HasPrefix(data, []byte("\xFF\xFE\x00\x00")) || bytes.HasPrefix(data, []byte("\x00\x00\xFE\xFF")) {
		return nil, fmt.Errorf("%s is saved as UTF-32; save it as UTF-8", name)
	}
	f := &File{Name: name, Encoding: detect(data)}
	data = data[len(encodings[f.Encoding].mark):]
	if order := f.Encoding.order(); order != nil {
		var whole bool
		if f.Text, whole = decodeUTF16(data, order); !whole {
			return nil, fmt.Errorf("%s is not valid UTF-16: it is cut off or damaged on line %d", name, f.LineCount())
		}
	} else {
		f.Text = string(data)
	}
	if i := strings.IndexByte(f.Text, 0); i >= 0 {
		return nil, fmt.Errorf("%s is a binary file, not text: there is a zero byte on line %d", name, f.Line(i))
	}
	if utf8.ValidString(f.Text) {
		return f, nil
	}
	return decodeLegacy(f)
}

// detect goes by the byte-order mark, or else by the zero bytes that UTF-16 has in every ASCII character.
func detect(data []byte) Encoding {
	for e, encoding := range encodings {
		if encoding.mark != "" && bytes.HasPrefix(data, []byte(encoding.mark)) {
			return Encoding(e)
		}
	}
	var zeros [2]int
	sample := data[:min(len(data), 4096)]
	for i, b := range sample {
		if b == 0 {
			zeros[i%2]++
		}
	}
	switch many := len(sample) / 8; {
	case zeros[1] > many && zeros[1] > 8*zeros[0]:
		return utf16Little
	case zeros[0] > many && zeros[0] > 8*zeros[1]:
		return utf16Big
	}
	return utf8Plain
}

// decodeUTF16 returns the text up to the first fault, and whether there is none.
func decodeUTF16(data []byte, order byteOrder) (string, bool) {
	text := make([]byte, 0, len(data)/2)
	for ; len(data) >= 2; data = data[2:] {
		r := rune(order.Uint16(data))
		if utf16.IsSurrogate(r) {
			if len(data) < 4 {
				break
			}
			if r = utf16.DecodeRune(r, rune(order.Uint16(data[2:]))); r == utf8.RuneError {
				break
			}
			data = data[2:]
		}
		text = utf8.AppendRune(text, r)
	}
	return string(text), len(data) == 0
}

// decodeLegacy reads a file whose text is not UTF-8 as Windows-1252. If part of it is UTF-8, either reading
// would garble a name or a unit, so it is refused.
func decodeLegacy(raw *File) (*File, error) {
	invalid, valid := -1, -1
	for i := 0; i < len(raw.Text) && (invalid < 0 || valid < 0); {
		_, size := utf8.DecodeRuneInString(raw.Text[i:])
		if size > 1 && valid < 0 {
			valid = i
		} else if size == 1 && raw.Text[i] >= utf8.RuneSelf && invalid < 0 {
			invalid = i
		}
		i += size
	}
	var text strings.Builder
	stray := -1
	for i := range len(raw.Text) {
		r := charmap.Windows1252.DecodeByte(raw.Text[i])
		if stray < 0 && (r == utf8.RuneError || r < ' ' && !strings.ContainsRune("\t\n\f\r", r)) {
			stray = i
		}
		text.WriteRune(r)
	}
	f := &File{Name: raw.Name, Text: text.String(), Encoding: windows1252}
	// Two Cyrillic letters can pass for one of UTF-8, and that code page has letters where Windows-1252 has none.
	if raw.Encoding != utf8Marked && (valid >= 0 || stray >= 0 && raw.Text[stray] >= utf8.RuneSelf) {
		if d := f.CodePageWarning(); d != nil && d.Span.End-d.Span.Start > 2*len("é") {
			return nil, fmt.Errorf("%s cannot be read: on line %d, %s; %s", f.Name, f.Line(d.Span.Start), d.Message, d.Hint)
		}
	}
	if valid >= 0 || raw.Encoding == utf8Marked {
		return nil, fmt.Errorf("%s mixes encodings: it is UTF-8, but the byte 0x%02X on line %d is not; retype that character and save the file as UTF-8",
			raw.Name, raw.Text[invalid], raw.Line(invalid))
	}
	if stray >= 0 {
		return nil, fmt.Errorf("%s is not text in UTF-8, UTF-16 or Windows-1252: there is a byte 0x%02X on line %d", raw.Name, raw.Text[stray], raw.Line(stray))
	}
	return f, nil
}

// CanEncode reports whether the file's encoding has all the characters of text.
func (f *File) CanEncode(text string) bool {
	return f.Encoding != windows1252 || strings.IndexFunc(text, notInWindows1252) < 0
}

func notInWindows1252(r rune) bool {
	_, ok := charmap.Windows1252.EncodeRune(r)
	return !ok
}

// Encode returns the bytes of text in the file's own encoding, with its byte-order mark if it had one.
func (f *File) Encode(text string) ([]byte, error) {
	data := append(make([]byte, 0, len(text)+3), encodings[f.Encoding].mark...)
	if order := f.Encoding.order(); order != nil {
		for _, unit := range utf16.Encode([]rune(text)) {
			data = order.AppendUint16(data, unit)
		}
		return data, nil
	}
	if f.Encoding != windows1252 {
		return append(data, text...), nil
	}
	for i, r := range text {
		b, ok := charmap.Windows1252.EncodeRune(r)
		if !ok {
			return nil, fmt.Errorf("%s is saved as Windows-1252, which has no %c for line %d; save it as UTF-8", f.Name, r, NewFile("", text).Line(i))
		}
		data = append(data, b)
	}
	return data, nil
}
