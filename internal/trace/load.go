package trace

// windowParts bounds the memory of a window. Frames that end within one part
// are kept together, which can only raise the peak, by one part at most.
const windowParts = 1024

// load sums the time that frames take, in all and in a sliding window.
type load struct {
	window, total, peak Duration

	// parts is a ring of those within the window, which add up to inWindow.
	parts        [2 * windowParts]part
	oldest, next uint
	inWindow     Duration
}

// part is the bus time of the frames that ended from first to last.
type part struct {
	first, last, busy Duration
}

func (l *load) at(i uint) *part { return &l.parts[i%uint(len(l.parts))] }

// add counts a frame that ends now.
func (l *load) add(now, busy Duration) {
	start := now - l.window
	for l.oldest < l.next && l.at(l.oldest).last <= start {
		l.inWindow -= l.at(l.oldest).busy
		l.oldest++
	}
	if l.oldest == l.next || now-l.at(l.next-1).first > l.window/windowParts {
		*l.at(l.next) = part{first: now}
		l.next++
	}
	newest := l.at(l.next - 1)
	newest.last, newest.busy = now, newest.busy+busy
	l.total, l.inWindow = l.total+busy, l.inWindow+busy

	oldest := l.at(l.oldest)
	before := max(oldest.busy-(oldest.last-start), 0)
	l.peak = max(l.peak, l.inWindow-before)
}

func (l *load) interrupt() { l.oldest, l.inWindow = l.next, 0 }
