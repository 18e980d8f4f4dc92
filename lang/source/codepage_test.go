package source

import (
	"strings"
	"testing"

	"golang.org/x/text/encoding/charmap"
)

// messageOn returns what is said of a text that was saved in a code page.
func messageOn(t *testing.T, page *charmap.Charmap, text string) string {
	data, err := page.NewEncoder().Bytes([]byte(text))
	if err != nil {
		t.Fatal(err)
	}
	f, err := Decode("a", data)
	if err != nil {
		return err.Error()
	} else if d := f.CodePageWarning(); d != nil {
		return d.Message
	}
	return ""
}

func TestOtherCodePagesAreNamed(t *testing.T) {
	for _, c := range []struct {
		page       *charmap.Charmap
		text, want string
	}{
		{charmap.Windows1253, "ρ := 1025 kg/m³", "`ρ` in Windows-1253"},
		{charmap.Windows1253, "γ_M := 1.1\n# Φορτίο", "`Φορτίο` in Windows-1253"},
		{charmap.Windows1251, "имя;F\n", "be `имя` in Windows-1251"},
		{charmap.Windows1251, "F [кН]", "`кН` in Windows-1251"},
		{charmap.Windows1251, "# Відстань між опорами", "in Windows-1251"}, // Ві is valid UTF-8
		{charmap.Windows1251, "# ќе носи", "`носи` in Windows-1251"},       // Windows-1252 has no such byte
	} {
		if got := messageOn(t, c.page, c.text); !strings.Contains(got, c.want) {
			t.Errorf("%s: got %q, want %s", c.text, got, c.want)
		}
	}
}

func TestWesternTextIsLeftAlone(t *testing.T) {
	for _, text := range []string{
		"één coëfficiënt, geïnd", "ç'a été créé à l'été, où", "Größe, Maß, ÄÖÜ äöüß", "a ação é à mão, nº 1", "año ó sí", "è così",
		"på en ø i en å, ÆØÅ", "hääyöaie, öö, jäääär", "þú átt þýð. á því í ár", "Ø×Ø, 2×ø12 à 150 ÷ 3", "20 °C, 5 µm, m² ± ½, û := â",
	} {
		if got := messageOn(t, charmap.Windows1252, text); got != "" {
			t.Errorf("%s: %s", text, got)
		}
	}
}
