//! The template grammar: each element's attributes, their defaults, and its property children.

use std::sync::LazyLock;

use rustc_hash::FxHashMap;

/// Declares each class as `Variant "tag" [attribute groups] "property children" "one-of children";`.
/// An attribute is `name` or `name=default`. The first one-of child is the default one.
macro_rules! classes {
    ($($variant:ident $tag:literal [$($attributes:expr),*] $properties:literal $($one_of:literal)?;)*) => {
        /// The kind of a template element.
        #[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
        pub(crate) enum Class { $($variant),* }

        const DECLARATIONS: &[Declaration] = &[$(Declaration {
            tag: $tag,
            attributes: &[$($attributes),*],
            properties: $properties,
            one_of: concat!($($one_of)?),
        }),*];

        impl Class {
            pub(crate) fn from_tag(tag: &str) -> Option<Class> {
                match tag {
                    $($tag => Some(Class::$variant),)*
                    _ => None,
                }
            }
        }
    };
}

struct Declaration {
    tag: &'static str,
    attributes: &'static [&'static str],
    properties: &'static str,
    one_of: &'static str,
}

const EVERY: &str = "id name use usehref";
const BOX: &str = "anchorType=topLeft colSpan=1 h=0in w=0in x=0in y=0in maxH=0in maxW=0in minH=0in minW=0in \
                   hAlign=left vAlign=top presence=visible relevant";
const LINE: &str = "cap=square presence=visible stroke=solid thickness=0.5pt";
const BREAK: &str = "leader startNew=0 target targetType=auto trailer";
const SCROLL: &str = "hScrollPolicy=auto";
const CHOICE: &str = "type=optional";

classes! {
    Template "template" ["baseProfile=full"] "extras";
    Form "form" ["checksum"] "extras";
    Subform "subform" [BOX, "access=open allowMacro=0 columnWidths layout=position locale mergeMode=consumeData \
        restoreState=manual scope=name"] "assist bind bookend border break calculate desc extras keep margin occur \
        overflow pageSet para traversal validate variables";
    SubformSet "subformSet" ["relation=ordered relevant"] "bookend break desc extras occur overflow";
    Area "area" ["colSpan=1 relevant x=0in y=0in"] "desc extras";
    Field "field" [BOX, "access=open accessKey locale rotate=0"] "assist bind border calculate caption desc extras \
        font format items keep margin para traversal ui validate value";
    ExclGroup "exclGroup" [BOX, "access=open accessKey layout=position transient=0"] "assist bind border calculate \
        caption desc extras margin para traversal validate";
    Draw "draw" [BOX, "locale rotate=0"] "assist border caption desc extras font keep margin para traversal ui value";
    PageSet "pageSet" ["duplexImposition=longEdge relation=orderedOccurrence relevant"] "extras occur";
    PageArea "pageArea" ["blankOrNotBlank=any initialNumber=1 numbered=1 oddOrEven=any pagePosition=any relevant"]
        "desc extras medium occur";
    ContentArea "contentArea" ["h=0in relevant w=0in x=0in y=0in"] "desc extras";
    InstanceManager "instanceManager" [] "";
    Variables "variables" [] "";
    Proto "proto" [] "";

    Assist "assist" ["role"] "speak toolTip";
    Speak "speak" ["disable=0 priority=custom rid"] "";
    ToolTip "toolTip" ["rid"] "";
    Bind "bind" ["contentType match=once ref transferEncoding=none"] "picture";
    BindItems "bindItems" ["connection labelRef ref valueRef"] "";
    SetProperty "setProperty" ["connection ref target"] "";
    Connect "connect" ["connection ref usage=exportAndImport"] "picture";
    Calculate "calculate" ["override=error"] "extras message script";
    Validate "validate" ["disableAll=0 formatTest=warning nullTest=disabled scriptTest=error"]
        "extras message picture script";
    Message "message" [] "";
    Event "event" ["activity=click listen=refOnly ref=$"] "extras" "script execute signData submit";
    Script "script" ["binding contentType=application/x-formcalc runAt=client stateless=0"] "";
    Execute "execute" ["connection executeType=import runAt=client"] "";
    Submit "submit" ["embedPDF=0 format=xdp target textEncoding xdpContent"] "encrypt";
    Occur "occur" ["initial=1 max=1 min=1"] "extras script";
    Desc "desc" [] "";
    Extras "extras" [] "";
    Format "format" [] "extras picture";
    Picture "picture" [] "";
    Items "items" ["presence=visible ref save=0"] "";
    Traversal "traversal" [] "extras";
    Traverse "traverse" ["operation=next ref"] "extras script";

    Value "value" ["override=0 relevant"] "" "text arc boolean date dateTime decimal exData float image integer line \
        rectangle time";
    Text "text" ["maxChars=0 rid"] "";
    Integer "integer" [] "";
    Decimal "decimal" ["fracDigits=2 leadDigits=-1"] "";
    Float "float" [] "";
    Boolean "boolean" [] "";
    Date "date" [] "";
    Time "time" [] "";
    DateTime "dateTime" [] "";
    ExData "exData" ["contentType=text/plain href maxLength=-1 rid transferEncoding=none"] "";
    Image "image" ["aspect=fit contentType href transferEncoding=base64"] "";
    Arc "arc" ["circular=0 hand=even startAngle=0 sweepAngle=360"] "edge fill";
    Line "line" ["hand=even slope=\\"] "edge";
    Rectangle "rectangle" ["hand=even"] "corner edge fill";

    Ui "ui" [] "extras picture" "textEdit barcode button checkButton choiceList dateTimeEdit defaultUi exObject \
        imageEdit numericEdit passwordEdit signature";
    TextEdit "textEdit" [SCROLL, "allowRichText=0 multiLine=0 vScrollPolicy=auto"] "border comb extras margin";
    NumericEdit "numericEdit" [SCROLL] "border comb extras margin";
    DateTimeEdit "dateTimeEdit" [SCROLL, "picker=host"] "border comb extras margin";
    PasswordEdit "passwordEdit" [SCROLL, "passwordChar=*"] "border extras margin";
    CheckButton "checkButton" ["allowNeutral=0 mark=default shape=square size=10pt"] "border extras margin";
    ChoiceList "choiceList" ["commitOn=select open=userControl textEntry=0"] "border extras margin";
    Button "button" ["highlight=inverted"] "extras";
    ImageEdit "imageEdit" ["data=link"] "border extras margin";
    Signature "signature" ["type=PDF1.3"] "border extras filter manifest margin";
    DefaultUi "defaultUi" [] "extras";
    ExObject "exObject" ["archive classId codeBase codeType"] "extras";
    Barcode "barcode" ["charEncoding=UTF-8 checksum=none dataColumnCount dataLength dataPrep=none dataRowCount endChar \
        errorCorrectionLevel=0 moduleHeight=5mm moduleWidth=0.25mm printCheckDigit=0 rowColumnRatio startChar \
        textLocation=below truncate=0 type upsMode=usCarrier wideNarrowRatio=3:1"] "encrypt extras";
    Comb "comb" ["numberOfCells=0"] "";

    Caption "caption" ["placement=left presence=visible reserve=-1"] "extras font margin para value";
    Border "border" ["break=close hand=even presence=visible relevant"] "corner edge extras fill margin";
    Edge "edge" [LINE] "color extras";
    Corner "corner" [LINE, "inverted=0 join=square radius=0in"] "color extras";
    Fill "fill" ["presence=visible"] "color extras" "solid linear pattern radial stipple";
    Color "color" ["cSpace=SRGB value=0,0,0"] "extras";
    Solid "solid" [] "extras";
    Linear "linear" ["type=toRight"] "color extras";
    Pattern "pattern" ["type=crossHatch"] "color extras";
    Radial "radial" ["type=toEdge"] "color extras";
    Stipple "stipple" ["rate=50"] "color extras";
    Font "font" ["baselineShift=0in fontHorizontalScale=100% fontVerticalScale=100% kerningMode=none letterSpacing=0 \
        lineThrough=0 lineThroughPeriod=all overline=0 overlinePeriod=all posture=normal size=10pt typeface=Courier \
        underline=0 underlinePeriod=all weight=normal"] "extras fill";
    Margin "margin" ["bottomInset=0in leftInset=0in rightInset=0in topInset=0in"] "extras";
    Para "para" ["hAlign=left lineHeight=0pt marginLeft=0in marginRight=0in orphans=0 preserve radixOffset=0in \
        spaceAbove=0in spaceBelow=0in tabDefault tabStops textIndent=0in vAlign=top widows=0"] "hyphenation";
    Hyphenation "hyphenation" ["excludeAllCaps=0 excludeInitialCap=0 hyphenate=0 ladderCount=2 pushCharacterCount=3 \
        remainCharacterCount=3 wordCharacterCount=7"] "";

    Medium "medium" ["imagingBBox=none long=0in orientation=portrait short=0in stock trayIn=auto trayOut=auto"] "";
    Keep "keep" ["intact=none next=none previous=none"] "extras";
    Bookend "bookend" ["leader trailer"] "";
    Overflow "overflow" ["leader target trailer"] "";
    Break "break" ["after=auto afterTarget before=auto beforeTarget bookendLeader bookendTrailer overflowLeader \
        overflowTarget overflowTrailer startNew=0"] "extras";
    BreakBefore "breakBefore" [BREAK] "script";
    BreakAfter "breakAfter" [BREAK] "script";

    SignData "signData" ["operation=sign ref target"] "filter manifest";
    Manifest "manifest" ["action=include"] "extras";
    Ref "ref" [] "";
    Encrypt "encrypt" [] "certificate";
    Filter "filter" ["addRevocationInfo version"] "appearanceFilter certificates digestMethods encodings handler \
        lockDocument mdp reasons timeStamp";
    AppearanceFilter "appearanceFilter" [CHOICE] "";
    Certificates "certificates" ["credentialServerPolicy=optional url urlPolicy"] "issuers keyUsage oids signing \
        subjectDNs";
    Certificate "certificate" [] "";
    DigestMethods "digestMethods" [CHOICE] "";
    DigestMethod "digestMethod" [] "";
    Encodings "encodings" [CHOICE] "";
    Encoding "encoding" [] "";
    Handler "handler" [CHOICE] "";
    Issuers "issuers" [CHOICE] "";
    KeyUsage "keyUsage" [CHOICE, "crlSign dataEncipherment decipherOnly digitalSignature encipherOnly keyAgreement \
        keyCertSign keyEncipherment nonRepudiation"] "";
    LockDocument "lockDocument" [CHOICE] "";
    Mdp "mdp" ["permissions=2 signatureType=filler"] "";
    Oids "oids" [CHOICE] "";
    Oid "oid" [] "";
    Reasons "reasons" [CHOICE] "";
    Reason "reason" [] "";
    Signing "signing" [CHOICE] "";
    SubjectDns "subjectDNs" [CHOICE] "";
    SubjectDn "subjectDN" [] "";
    TimeStamp "timeStamp" [CHOICE, "server"] "";
}

struct Grammar {
    defaults: FxHashMap<&'static str, &'static str>,
    properties: Vec<Class>,
    one_of: Vec<Class>,
}

static GRAMMAR: LazyLock<Vec<Grammar>> = LazyLock::new(|| {
    let classes = |tags: &str| tags.split_whitespace().filter_map(Class::from_tag).collect();
    let grammar = |declared: &Declaration| Grammar {
        defaults: (declared.attributes.iter().chain(&[EVERY]))
            .flat_map(|group| group.split_whitespace())
            .map(|attribute| attribute.split_once('=').unwrap_or((attribute, "")))
            .collect(),
        properties: classes(declared.properties),
        one_of: classes(declared.one_of),
    };
    DECLARATIONS.iter().map(grammar).collect()
});

impl Class {
    pub(super) fn bit(self) -> u128 {
        const { assert!(DECLARATIONS.len() <= 128) };
        1 << self as u8
    }

    pub(crate) fn tag(self) -> &'static str {
        DECLARATIONS[self as usize].tag
    }

    /// The value of an attribute that is not written, or `None` if this class has no such attribute.
    pub(crate) fn default_of(self, attribute: &str) -> Option<&'static str> {
        GRAMMAR[self as usize].defaults.get(attribute).copied()
    }

    /// Whether a child of that class exists, with its defaults, even where it is not written.
    pub(crate) fn has_property(self, child: Class) -> bool {
        GRAMMAR[self as usize].properties.contains(&child)
    }

    /// The classes of which this one holds exactly one child, the default first.
    pub(crate) fn one_of(self) -> &'static [Class] {
        &GRAMMAR[self as usize].one_of
    }

    /// Whether the merge instantiates it. Other elements are properties of a container.
    pub(crate) fn is_container(self) -> bool {
        use Class::*;
        matches!(self, Subform | SubformSet | Area | Field | ExclGroup | Draw | PageSet | PageArea | ContentArea)
    }

    /// Whether it is listed in the report, with a value.
    pub(crate) fn is_fillable(self) -> bool {
        matches!(self, Class::Field | Class::ExclGroup)
    }

    /// Whether its text is its `value`.
    pub(crate) fn holds_text(self) -> bool {
        use Class::*;
        matches!(self, Text | Integer | Decimal | Float | Boolean | Date | Time | DateTime | ExData | Image)
            || matches!(self, Script | Picture | Speak | ToolTip | Ref | Certificate | Handler | Reason | Oid)
    }

    /// Whether its children count as its parent's in SOM.
    pub(crate) fn is_transparent(self, named: bool) -> bool {
        use Class::*;
        matches!(self, Area | SubformSet | Variables | Proto) || !named && matches!(self, Subform | ExclGroup)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_child_named_in_the_grammar_is_declared() {
        for declared in DECLARATIONS {
            for tag in declared.properties.split_whitespace().chain(declared.one_of.split_whitespace()) {
                assert!(Class::from_tag(tag).is_some(), "{} names {tag}", declared.tag);
            }
        }
    }
}
