//! What a PDF's signatures and permissions allow.

use lopdf::{Dictionary, Object, Permissions};

use super::{Field, FieldKind, Pdf};

/// What the author's certification lets later versions change.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Certification {
    NoChanges,
    FormFilling,
}

impl Pdf {
    pub(crate) fn certification(&self) -> Option<Certification> {
        let level =
            self.transforms(self.permission(b"DocMDP")?, b"DocMDP").find_map(|terms| self.objects.integer(terms, b"P"));
        Some(if level == Some(1) { Certification::NoChanges } else { Certification::FormFilling })
    }

    /// Whether the file has Reader usage rights, and filling is not among them.
    pub(crate) fn rights_exclude_filling(&self) -> bool {
        let rights = self.permission(b"UR3").into_iter().flat_map(|signature| self.transforms(signature, b"UR3"));
        let mut rights = rights.peekable();
        let is_filling = |right: &Object| right.as_name().is_ok_and(|name| name == b"FillIn");
        rights.peek().is_some() && !rights.any(|terms| self.objects.array(terms, b"Form").iter().any(is_filling))
    }

    /// Whether the permissions that come with encryption leave out filling.
    pub(crate) fn encryption_excludes_filling(&self) -> bool {
        let filling = Permissions::FILLABLE | Permissions::ANNOTABLE;
        self.objects.document.encryption_state.as_ref().is_some_and(|state| !state.permissions().intersects(filling))
    }

    /// The fields that a person has signed. A certification or a time stamp is no such signature.
    pub(crate) fn signed_fields(&self) -> impl Iterator<Item = &Field> {
        let is_personal = |signature: &Dictionary| {
            !signature.has_type(b"DocTimeStamp") && self.transforms(signature, b"DocMDP").next().is_none()
        };
        self.signatures().filter(move |(_, signature)| is_personal(signature)).map(|(field, _)| field)
    }

    /// The fields that a signature locks.
    pub(crate) fn locks(&self) -> Locks {
        let terms = self.signatures().flat_map(|(_, signature)| self.transforms(signature, b"FieldMDP"));
        let lock = |terms: &Dictionary| Lock {
            is_inverted: self.objects.name(terms, b"Action") != Some(b"Include"),
            names: self.objects.array(terms, b"Fields").iter().filter_map(|name| self.objects.text(name)).collect(),
        };
        Locks(terms.map(lock).collect())
    }

    fn signatures(&self) -> impl Iterator<Item = (&Field, &Dictionary)> {
        let fields = self.fields().iter().filter(|field| field.kind == FieldKind::Signature);
        fields.filter_map(|field| Some((field, self.objects.dictionary(self.objects.dictionary_at(field.id)?, b"V")?)))
    }

    fn permission(&self, key: &[u8]) -> Option<&Dictionary> {
        self.objects.dictionary(self.objects.dictionary(self.catalog()?, b"Perms")?, key)
    }

    /// The terms of each of a signature's references that uses `method`.
    fn transforms<'a>(&'a self, signature: &'a Dictionary, method: &'a [u8]) -> impl Iterator<Item = &'a Dictionary> {
        let references = self.objects.array(signature, b"Reference").iter();
        references
            .filter_map(|reference| self.objects.resolve(reference)?.as_dict().ok())
            .filter(move |reference| self.objects.name(reference, b"TransformMethod") == Some(method))
            .filter_map(|reference| self.objects.dictionary(reference, b"TransformParams"))
    }
}

pub(crate) struct Locks(Vec<Lock>);

struct Lock {
    /// Whether `names` lists the fields that stay open.
    is_inverted: bool,
    names: Vec<String>,
}

impl Locks {
    pub(crate) fn cover(&self, field: &str) -> bool {
        let names = |name: &String| {
            field.strip_prefix(name.as_str()).is_some_and(|rest| rest.is_empty() || rest.starts_with('.'))
        };
        self.0.iter().any(|lock| lock.names.iter().any(names) != lock.is_inverted)
    }
}
