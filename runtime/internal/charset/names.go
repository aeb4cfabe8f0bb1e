package charset

import "strings"

// StdinVariable names the encoding of standard input, and StdinEncodings says what it may be.
const (
	StdinVariable  = "RILL_STDIN_ENCODING"
	StdinEncodings = "utf-8, utf-16le, utf-16be or a code page of one byte, such as windows-1252, iso-8859-2 or cp850"
)

// knownKeys has the key of each encoding that standard input may have. It is apart from the tables of the code
// pages, so that every binary can check the variable, and only one with stdio links those.
const knownKeys = " utf8 ascii utf16 utf16le utf16be latin1 1250 1251 1252 1253 1254 1255 1256 1257 1258 874" +
	" iso88591 iso88592 iso88593 iso88594 iso88595 iso88596 iso88597 iso88598 iso88599 iso885910 iso885913 iso885914 iso885915 iso885916" +
	" 437 850 852 855 858 860 862 863 865 866 koi8r koi8u macintosh macintoshcyrillic "

// Key makes one text of the spellings of an encoding's name, such as "Windows 1252" and "cp1252".
func Key(name string) (key string, isKnown bool) {
	// The names are ASCII, and strings.ToLower would link Unicode's tables into every binary.
	var letters []byte
	for _, c := range []byte(name) {
		switch {
		case 'A' <= c && c <= 'Z':
			letters = append(letters, c-'A'+'a')
		case c != ' ' && c != '-' && c != '_':
			letters = append(letters, c)
		}
	}
	key = string(letters)
	for _, maker := range []string{"windows", "ibm", "codepage", "cp"} {
		key = strings.TrimPrefix(key, maker)
	}
	return key, strings.Contains(knownKeys, " "+key+" ")
}

// Keys returns the keys that are known.
func Keys() []string { return strings.Fields(knownKeys) }
