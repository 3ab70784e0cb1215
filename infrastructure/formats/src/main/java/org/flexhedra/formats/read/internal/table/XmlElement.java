package org.flexhedra.formats.read.internal.table;

import java.io.IOException;
import java.io.Reader;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import javax.xml.XMLConstants;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.formats.read.internal.source.InputLimits;
import org.flexhedra.formats.read.internal.source.Source;
import org.flexhedra.formats.read.internal.source.Text;

/** An XML element with its line, text and children. No DTD is read and no entity resolved. */
final class XmlElement {
  private static final long MOST_BYTES = 64 * InputLimits.MB;
  private static final int MOST_ELEMENTS = 2_000_000;

  private final String name;
  private final int line;
  private final List<XmlElement> children = new ArrayList<>(0);
  private String text = "";

  private XmlElement(String name, int line) {
    this.name = name;
    this.line = line;
  }

  /** The root of a document. */
  static XmlElement parse(Text text) {
    text.source().requireAtMost(MOST_BYTES);
    XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
    factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
    factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
    factory.setProperty(XMLInputFactory.IS_COALESCING, true);
    factory.setProperty(XMLConstants.ACCESS_EXTERNAL_DTD, "");
    if (text.head().contains("<!DOCTYPE")) {
      throw doctype(text.source());
    }
    try (Reader reader = text.open(Source.UNWATCHED)) {
      // Nothing may come before the XML declaration, but pasted text often has a blank line.
      reader.skip((long) text.head().indexOf('<'));
      return root(factory.createXMLStreamReader(reader), text.source());
    } catch (XMLStreamException e) {
      if (e.getNestedException() instanceof IOException cause) {
        throw text.unreadable(cause);
      }
      throw text.source()
          .refusal(
              e.getLocation() == null ? 1 : Math.max(1, e.getLocation().getLineNumber()),
              "the XML is not well formed, or is cut short. Download it again.");
    } catch (IOException e) {
      throw text.unreadable(e);
    }
  }

  String name() {
    return name;
  }

  int line() {
    return line;
  }

  List<XmlElement> children(String childName) {
    return children.stream().filter(child -> child.name.equals(childName)).toList();
  }

  /** The text at the end of a path of first children, or empty. */
  String text(String... path) {
    XmlElement element = this;
    for (String step : path) {
      List<XmlElement> found = element.children(step);
      if (found.isEmpty()) {
        return "";
      }
      element = found.get(0);
    }
    return element.text;
  }

  private static XmlElement root(XMLStreamReader xml, Source source) throws XMLStreamException {
    XmlElement document = new XmlElement("", 0);
    Deque<XmlElement> open = new ArrayDeque<>(List.of(document));
    for (int count = 0; xml.hasNext(); ) {
      int event = xml.next();
      if (event == XMLStreamConstants.START_ELEMENT) {
        if (open.size() > InputLimits.NESTING || ++count > MOST_ELEMENTS) {
          throw source.refusal(
              "is XML with more than 64 levels or 2,000,000 elements. Ask for less.");
        }
        XmlElement element = new XmlElement(xml.getLocalName(), xml.getLocation().getLineNumber());
        open.element().children.add(element);
        open.push(element);
      } else if (event == XMLStreamConstants.DTD) {
        throw doctype(source);
      } else if (event == XMLStreamConstants.END_ELEMENT) {
        open.pop();
      } else if (xml.isCharacters() && !xml.isWhiteSpace()) {
        XmlElement element = open.element();
        if (element.text.length() + xml.getTextLength() > InputLimits.ROW_CHARS / 100) {
          throw source.refusal(element.line, "a text has more than 10,000 characters. Shorten it.");
        }
        element.text += xml.getText().strip();
      }
    }
    return document.children.get(0);
  }

  private static InvalidInputException doctype(Source source) {
    return source.refusal("is XML with a DOCTYPE, which is never read. Remove it.");
  }
}
