package host

import (
	"slices"
	"unsafe"

	"variate/core/internal/value"
)

// A message is a run of float64 words: each value is a tag, a number, and then
// any contents. web/lib/wire.js holds the other side.
const (
	tagNull     = iota
	tagBoolean  // the number is 0 or 1
	tagNumber   //
	tagString   // the number counts UTF-8 bytes, padded to whole words
	tagBigInt   // as a string
	tagNumbers  // the number counts the words that follow
	tagFloats   // for a Float64Array: the number is its length, and one word its address
	tagList     // the number counts the values that follow
	tagObject   // the number counts the pairs of values that follow
	tagFunction // the number is its id
	tagDist     // the number is its slot
	tagGen      // the number is its slot
	tagOther    // a JavaScript value that nothing accepts
)

// reusedWords is the size up to which a buffer serves for the next message too.
const reusedWords = 1 << 12

var request, reply []float64

// Request returns a buffer of n words for the next Call to read.
func Request(n int) []float64 {
	if n > cap(request) {
		request = make([]float64, max(n, reusedWords))
	}
	request = request[:n]
	return request
}

type decoder struct {
	words []float64
	owned bool // whether values may keep parts of words
}

func takeRequest() any {
	d := decoder{request, cap(request) > reusedWords}
	if d.owned {
		request = nil
	}
	return d.value()
}

func (d *decoder) take(n int) []float64 {
	taken := d.words[:n:n]
	d.words = d.words[n:]
	return taken
}

func bytesOf(words []float64) []byte {
	return unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(words))), 8*len(words))
}

func (d *decoder) text(n int) string { return string(bytesOf(d.take((n + 7) / 8))[:n]) }

func (d *decoder) value() any {
	head := d.take(2)
	switch n := int(head[1]); int(head[0]) {
	case tagNull:
		return nil
	case tagBoolean:
		return n == 1
	case tagNumber:
		return head[1]
	case tagString:
		return d.text(n)
	case tagBigInt:
		return value.BigInt(d.text(n))
	case tagNumbers:
		if d.owned {
			return d.take(n)
		}
		return slices.Clone(d.take(n))
	case tagList:
		list := make([]any, n)
		for i := range list {
			list[i] = d.value()
		}
		return list
	case tagObject:
		o := make(value.Object, n)
		for i := range o {
			o[i] = value.Field{Key: d.text(int(d.take(2)[1])), Value: d.value()}
		}
		return o
	case tagFunction:
		return callback(n)
	case tagDist:
		return dists[n]
	case tagGen:
		return gens[n]
	}
	return struct{}{}
}

// encode returns v as a message, which lasts until the next encode.
func encode(v any) []float64 {
	if cap(reply) > reusedWords {
		reply = nil
	}
	reply = appendValue(reply[:0], v)
	return reply
}

func appendText(words []float64, s string) []float64 {
	words = append(words, tagString, float64(len(s)))
	at := len(words)
	words = append(words, make([]float64, (len(s)+7)/8)...)
	copy(bytesOf(words[at:]), s)
	return words
}

func appendList[T any](words []float64, list []T) []float64 {
	words = append(words, tagList, float64(len(list)))
	for _, item := range list {
		words = appendValue(words, item)
	}
	return words
}

func appendValue(words []float64, v any) []float64 {
	switch v := v.(type) {
	case nil:
		return append(words, tagNull, 0)
	case bool:
		if v {
			return append(words, tagBoolean, 1)
		}
		return append(words, tagBoolean, 0)
	case float64:
		return append(words, tagNumber, v)
	case int:
		return append(words, tagNumber, float64(v))
	case string:
		return appendText(words, v)
	case []float64:
		return append(append(words, tagNumbers, float64(len(v))), v...)
	case value.Floats:
		// JavaScript copies it from where it lies before Go runs again.
		return append(words, tagFloats, float64(len(v)), float64(uintptr(unsafe.Pointer(unsafe.SliceData(v)))))
	case []any:
		return appendList(words, v)
	case []string:
		return appendList(words, v)
	case []value.Object:
		return appendList(words, v)
	case value.Object:
		words = append(words, tagObject, float64(len(v)))
		for _, f := range v {
			words = appendValue(appendText(words, f.Key), f.Value)
		}
		return words
	case callback:
		return append(words, tagFunction, float64(v))
	}
	panic("a reply holds a value that cannot cross to JavaScript")
}
