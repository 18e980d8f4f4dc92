package source

import (
	"strings"
	"unicode"

	"golang.org/x/text/encoding/charmap"
)

// CodePageWarning returns a warning if a file that was read as Windows-1252 looks like Greek or Cyrillic text, or else nil.
// Those code pages have their alphabets where Windows-1252 has its accented letters, from À to ÿ.
// It marks the first whole word that shows this, or else the first symbol.
func (f *File) CodePageWarning() *Diagnostic {
	if f.Encoding != windows1252 {
		return nil
	}
	var found Span
	var word []rune
	start := 0
	for i, r := range f.Text + " " {
		if isAccented(r) || r != 'º' && r != 'ª' && unicode.IsLetter(r) || r == '\'' || r == '’' {
			if len(word) == 0 {
				start = i
			}
			word = append(word, r)
			continue
		}
		if isForeignWord(word) {
			found = Span{start, i}
			break
		}
		if found == (Span{}) && isForeignSymbol(word) {
			found = Span{start, i}
		}
		word = word[:0]
	}
	if found == (Span{}) {
		return nil
	}
	text := []rune(f.Slice(found))
	text = text[:min(len(text), 30)]
	var readings []string
	readAs := func(page *charmap.Charmap, name string) {
		if reading := strings.Map(func(r rune) rune { return page.DecodeByte(byte(r)) }, string(text)); !strings.ContainsRune(reading, unicode.ReplacementChar) {
			readings = append(readings, "`"+reading+"` in "+name)
		}
	}
	readAs(charmap.Windows1253, "Windows-1253 (Greek)")
	readAs(charmap.Windows1251, "Windows-1251 (Cyrillic)")
	return f.Warningf(found, "`%s` is read as Windows-1252, but may be %s", string(text), strings.Join(readings, " or ")).
		WithHint("save the file as UTF-8")
}

func isAccented(r rune) bool { return 'À' <= r && r <= 'ÿ' }

// isForeignWord reports whether a word is three or more accented letters and nothing else. Western words have a plain
// letter among so many, but for some Icelandic ones that start with þ, and signs such as Ø×Ø or ÄÖÜ.
func isForeignWord(word []rune) bool {
	letters := 0
	for _, r := range word {
		if !isAccented(r) {
			return false
		}
		if !strings.ContainsRune("×÷ØÄÖÜÅÆäöüåæøß", r) {
			letters++
		}
	}
	return len(word) > 2 && letters > 1 && unicode.ToLower(word[0]) != 'þ'
}

// isForeignSymbol reports whether a word is a letter that stands alone in no Western language, as γ, η, λ, μ, π, ρ
// and м then do, or a unit with a prefix, such as кН.
func isForeignSymbol(word []rune) bool {
	if len(word) == 2 {
		return isAccented(word[0]) && isAccented(word[1]) && unicode.IsLower(word[0]) && unicode.IsUpper(word[1]) && word[0] != 'ø'
	}
	return len(word) == 1 && strings.ContainsRune("ãçëìïðñõ", word[0])
}
